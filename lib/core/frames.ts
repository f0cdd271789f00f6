/** In the body of a block upload, each block follows its length, as four big-endian bytes. */
export const FRAME_HEADER_BYTES = 4;

export function frameHeader(size: number): Uint8Array<ArrayBuffer> {
  return Uint8Array.of(size >>> 24, size >>> 16, size >>> 8, size);
}
