import { Decompress } from "fzstd";
import type { CompressionCodec, Compressors } from "hyparquet";
import { decompressPage } from "hyparquet/src/datapage.js";
import { decompressBrotli, decompressLz4, decompressLz4Raw, gunzip } from "hyparquet-compressors";
import { quoted } from "../../core/format.ts";
import { unsupported } from "../problems.ts";

/** As a stream, so that a page that holds more than it declares fails before it fills the memory. */
function decompressZstd(input: Uint8Array, length: number): Uint8Array {
  const output = new Uint8Array(length);
  let offset = 0;
  new Decompress((chunk) => {
    output.set(chunk, offset);
    offset += chunk.length;
  }).push(input, true);
  return output.subarray(0, offset);
}

// Snappy is left to hyparquet's own decoder.
const DECOMPRESSORS: Compressors = {
  GZIP: (input, length) => gunzip(input, new Uint8Array(length)),
  BROTLI: decompressBrotli,
  ZSTD: decompressZstd,
  LZ4: decompressLz4,
  LZ4_RAW: decompressLz4Raw,
};

export function decompress(bytes: Uint8Array, length: number, codec: CompressionCodec): Uint8Array {
  if (codec !== "UNCOMPRESSED" && codec !== "SNAPPY" && !DECOMPRESSORS[codec]) {
    throw unsupported(`it is compressed with ${codec ? quoted(codec) : "an unknown codec"}`);
  }
  return length === 0 ? new Uint8Array() : decompressPage(bytes, length, codec, DECOMPRESSORS);
}
