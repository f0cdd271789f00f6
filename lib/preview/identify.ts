import { type Format, formatOfName, TEXT_FORMATS } from "./formats.ts";
import { hasMagic, viewOf } from "./source.ts";
import { detectEncoding } from "./text/detect-encoding.ts";

/** How much of a file's start `identify` needs. */
export const HEAD_BYTES = 8192;

export interface Identity {
  format: Format;
  /** Why the file is not shown as its name suggests. */
  note?: string;
}

const MAGICS: [string, Format][] = [
  ["GGUF", "gguf"],
  ["PAR1", "parquet"],
  ["PARE", "parquet"],
  ["\x93NUMPY", "npy"],
  ["PK\x03\x04", "zip"],
  ["PK\x05\x06", "zip"],
];
const LFS_NOTE = "This is a Git LFS pointer, not the file that it names. Run `git lfs pull` and upload it again.";
const PICKLE_NOTE = "This is a Python pickle. Reading one can run code, so it is never unpickled.";

function formatOfContent(head: Uint8Array, size: number): Format {
  // "PARENT" and "GGUF notes" start like a Parquet and a GGUF file, but no text goes on with such small bytes.
  const hasSmallByte = head.subarray(0, 32).some((byte) => byte < 7);
  const known = MAGICS.find(([magic]) => hasMagic(head, magic))?.[1];
  if (known && hasSmallByte) return known;
  if (hasMagic(head, '{"', 8) && viewOf(head).getBigUint64(0, true) < size) return "safetensors";
  return detectEncoding(head) ? "text" : (known ?? "binary");
}

export function identify(path: string, head: Uint8Array, size: number): Identity {
  if (hasMagic(head, "version https://git-lfs.github.com/spec/")) return { format: "text", note: LFS_NOTE };
  const named = formatOfName(path);
  if (named && !TEXT_FORMATS.includes(named)) return { format: named };
  const format = formatOfContent(head, size);
  if (format === "text") return { format: named ?? format };
  if (named) return { format, note: "Despite its name, this file is not text: it may be compressed or encrypted." };
  const isPickle = format === "binary" && head[0] === 0x80 && [2, 3, 4, 5].includes(head[1] ?? 0);
  return isPickle ? { format, note: PICKLE_NOTE } : { format };
}
