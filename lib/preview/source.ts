import { UnavailableError } from "../core/errors.ts";

/** A file that is read in parts. */
export interface ByteSource {
  readonly size: number;
  /** The bytes from `start` up to, and not including, `end`; fewer only where the file ends. */
  read(start: number, end: number): Promise<Uint8Array>;
}

/** A source over range requests, each of which may be answered with only the first part of its range. */
export function rangeSource(size: number, fetchRange: (start: number, end: number) => Promise<Uint8Array>): ByteSource {
  return {
    size,
    async read(start, wantedEnd) {
      const end = Math.min(wantedEnd, size);
      const parts: Uint8Array[] = [];
      for (let offset = start; offset < end; ) {
        const part = await fetchRange(offset, end);
        if (part.length === 0) throw new UnavailableError("The server sent less of the file than it holds.");
        parts.push(part);
        offset += part.length;
      }
      return joinBytes(parts);
    },
  };
}

/** The same file, with a part that is already here and is never fetched again. */
export function withKnownPart(source: ByteSource, offset: number, known: Uint8Array): ByteSource {
  const knownEnd = offset + known.length;
  return {
    size: source.size,
    async read(start, wantedEnd) {
      const end = Math.min(wantedEnd, source.size);
      if (end <= offset || start >= knownEnd) return source.read(start, end);
      const parts = [known.subarray(Math.max(0, start - offset), end - offset)];
      if (start < offset) parts.unshift(await source.read(start, offset));
      if (end > knownEnd) parts.push(await source.read(knownEnd, end));
      return joinBytes(parts);
    },
  };
}

export function joinBytes(parts: Uint8Array[]): Uint8Array {
  if (parts.length === 1 && parts[0]) return parts[0];
  const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Whether `bytes` holds `magic`, given as one character for each byte, at `offset`. */
export function hasMagic(bytes: Uint8Array, magic: string, offset = 0): boolean {
  return [...magic].every((character, index) => bytes[offset + index] === character.charCodeAt(0));
}

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
