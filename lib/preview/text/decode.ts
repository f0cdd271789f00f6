import { joinBytes, viewOf } from "../source.ts";
import type { Encoding } from "./encodings.ts";

/** Decodes a file piece by piece. A character that is cut at the end of a piece waits for the next, unless `last`. */
export type Decoder = (bytes: Uint8Array, last: boolean) => string;

export function createDecoder(encoding: Encoding): Decoder {
  if (encoding === "utf-8") return inWholeCharacters(wholeUtf8Length, decodeUtf8);
  if (encoding.startsWith("utf-32")) {
    const wholeLength = (bytes: Uint8Array) => bytes.length - (bytes.length % 4);
    return inWholeCharacters(wholeLength, (bytes) => decodeUtf32(bytes, encoding === "utf-32le"));
  }
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  // Always as a stream: otherwise Node 20 takes Windows-1252 for Latin-1, and loses "€" and curly quotes.
  return (bytes, last) => decoder.decode(bytes, { stream: true }) + (last ? decoder.decode() : "");
}

export function decode(bytes: Uint8Array, encoding: Encoding): string {
  return createDecoder(encoding)(bytes, true);
}

function inWholeCharacters(wholeLength: (bytes: Uint8Array) => number, decodeWhole: (bytes: Uint8Array) => string) {
  let rest: Uint8Array = new Uint8Array();
  return (piece: Uint8Array, last: boolean) => {
    const bytes = rest.length > 0 ? joinBytes([rest, piece]) : piece;
    const length = last ? bytes.length : wholeLength(bytes);
    rest = bytes.subarray(length);
    return decodeWhole(bytes.subarray(0, length));
  };
}

function wholeUtf8Length(bytes: Uint8Array): number {
  for (let back = 1; back <= 3; back++) {
    const byte = bytes[bytes.length - back] ?? 0;
    if (byte < 0x80) break;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** The length of the valid UTF-8 sequence at `index`, or 0. */
export function utf8SequenceAt(bytes: Uint8Array, index: number): number {
  const lead = bytes[index] ?? 0;
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  for (let next = 1; next < length; next++) if (((bytes[index + next] ?? 0) & 0xc0) !== 0x80) return 0;
  const second = bytes[index + 1] ?? 0;
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  return second >= lowest && second <= highest ? length : 0;
}

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export function decodeStrictUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** A stray byte in UTF-8 is nearly always a Windows-1252 letter that was pasted in, so it is read as one. */
function decodeUtf8(bytes: Uint8Array): string {
  const valid = decodeStrictUtf8(bytes);
  if (valid !== undefined) return valid;
  const western = decode(
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
    "windows-1252",
  );
  let text = "";
  let start = 0;
  for (let index = 0; index < bytes.length; ) {
    const length = utf8SequenceAt(bytes, index);
    if (length === 0) {
      text += (start < index ? strictUtf8.decode(bytes.subarray(start, index)) : "") + western[bytes[index] ?? 0];
      start = index + 1;
    }
    index += length || 1;
  }
  return text + strictUtf8.decode(bytes.subarray(start));
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = viewOf(bytes);
  return Array.from({ length: Math.ceil(bytes.length / 4) }, (_, index) => {
    const point = index * 4 + 4 <= bytes.length ? view.getUint32(index * 4, littleEndian) : 0xfffd;
    return String.fromCodePoint(point <= 0x10ffff ? point : 0xfffd);
  }).join("");
}
