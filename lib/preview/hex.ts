import { toHex } from "./source.ts";

export const HEX_ROW_BYTES = 16;

/** The rows of a hex dump of `bytes`, which lie at `start` in their file. */
export function hexRows(bytes: Uint8Array, start: number, width = HEX_ROW_BYTES) {
  return Array.from({ length: Math.ceil(bytes.length / width) }, (_, index) => {
    const row = bytes.subarray(index * width, (index + 1) * width);
    return {
      offset: (start + index * width).toString(16).padStart(8, "0"),
      hex: toHex(row)
        .replace(/..(?!$)/g, "$& ")
        .padEnd(width * 3 - 1),
      text: String.fromCharCode(...row).replace(/[^ -~]/g, "."),
    };
  });
}
