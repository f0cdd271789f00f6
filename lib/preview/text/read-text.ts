import { KiB } from "../../core/limits.ts";
import { PREVIEW_LIMITS } from "../limits.ts";
import { type ByteSource, hasMagic, withKnownPart } from "../source.ts";
import { createDecoder } from "./decode.ts";
import { detectEncoding, markedEncoding } from "./detect-encoding.ts";
import { encode } from "./encode.ts";
import { BYTE_ORDER_MARKS, type Encoding, unitBytes } from "./encodings.ts";

export interface TextOptions {
  /** In place of the detected one. */
  encoding?: Encoding | undefined;
  /** Shows the end of a long file instead of its start. */
  tail?: boolean | undefined;
  /** How much of a long file to show. */
  bytes?: number | undefined;
}

export interface TextPreview {
  text: string;
  encoding: Encoding;
  byteOrderMark: boolean;
  /** The bytes that were read; the whole file unless `truncated`. */
  start: number;
  end: number;
  truncated: boolean;
  /** Whether `text` encodes back to exactly the file, so that saving an edit changes nothing else. */
  reversible: boolean;
}

const SAMPLE_BYTES = 64 * KiB;

/** The encoding of a file that starts with `head`, and the length of its byte-order mark. */
export function chooseEncoding(head: Uint8Array, chosen?: Encoding): { encoding: Encoding; markBytes: number } {
  const encoding = chosen ?? detectEncoding(head) ?? "utf-8";
  const mark = BYTE_ORDER_MARKS.get(encoding) ?? "";
  return { encoding, markBytes: hasMagic(head, mark) ? mark.length : 0 };
}

export async function readText(file: ByteSource, options: TextOptions = {}): Promise<TextPreview> {
  const { wholeTextBytes, textWindowBytes } = PREVIEW_LIMITS;
  const length = Math.min(file.size, options.bytes ?? (file.size <= wholeTextBytes ? file.size : textWindowBytes));
  const truncated = length < file.size;
  const isTail = truncated && options.tail === true;

  const head = await file.read(0, isTail ? SAMPLE_BYTES / 8 : length);
  const source = withKnownPart(file, 0, head);
  // Rounded so that it falls on a code unit in every encoding.
  const start = isTail ? Math.ceil((file.size - length) / 4) * 4 : 0;
  const end = isTail ? file.size : length;
  const bytes = await source.read(start, end);

  let { encoding, markBytes } = chooseEncoding(head, options.encoding);
  const isOpen = !options.encoding && !markedEncoding(head) && unitBytes(encoding) === 1;
  // A long file's first lines may be plain ASCII, which tells nothing about its last.
  if (isTail && isOpen) encoding = detectEncoding(bytes.subarray(bytes.indexOf(0x0a) + 1)) ?? encoding;

  const decoded = createDecoder(encoding)(bytes.subarray(isTail ? 0 : markBytes), end === file.size);
  const text = isTail ? fromFirstWholeLine(decoded) : decoded;
  const byteOrderMark = markBytes > 0;
  const reversible = !truncated && length <= wholeTextBytes && encodesTo(bytes, text, encoding, byteOrderMark);
  return { text, encoding, byteOrderMark, start, end, truncated, reversible };
}

function fromFirstWholeLine(text: string): string {
  const lineEnd = /\r\n|\r|\n/.exec(text.slice(0, text.length / 2));
  // Without a line end nearby, only what may be left of a cut character goes.
  return text.slice(lineEnd ? lineEnd.index + lineEnd[0].length : 3).toWellFormed();
}

function encodesTo(bytes: Uint8Array, text: string, encoding: Encoding, byteOrderMark: boolean): boolean {
  try {
    const again = encode(text, encoding, byteOrderMark);
    return again.length === bytes.length && again.every((byte, index) => byte === bytes[index]);
  } catch {
    return false;
  }
}
