import { hasMagic } from "../source.ts";
import { detectCodePage } from "./code-pages.ts";
import { createDecoder, utf8SequenceAt } from "./decode.ts";
import { BYTE_ORDER_MARKS, type Encoding } from "./encodings.ts";

// All but the ones that text uses: bell, backspace, tab, line ends, form feed and escape.
const isOddControl = (code: number) => code < 7 || (code > 13 && code < 32 && code !== 27);

export function markedEncoding(head: Uint8Array): Encoding | undefined {
  return [...BYTE_ORDER_MARKS].find(([, mark]) => hasMagic(head, mark))?.[0];
}

/** The encoding of a file that starts with `head`, or nothing when the file is not text. */
export function detectEncoding(head: Uint8Array): Encoding | undefined {
  const marked = markedEncoding(head);
  if (marked) return marked;
  const wide = unmarkedUtf16(head);
  if (wide) return wide;

  let controls = 0;
  let sequences = 0;
  let strays = 0;
  for (let index = 0; index < head.length; ) {
    const length = utf8SequenceAt(head, index);
    if (isOddControl(head[index] ?? 0)) controls++;
    else if (length > 1) sequences++;
    // The sample may end in the middle of a character.
    else if (length === 0 && (head.length < 1024 || index < head.length - 3)) strays++;
    index += length || 1;
  }
  // A few are allowed: fixed-width exports and crashed loggers leave NULs in text.
  if (controls > head.length * (strays === 0 ? 0.05 : 0.01) && (controls > 1 || strays > 0 || head.length < 8)) {
    return undefined;
  }
  // Chinese and Japanese code pages form some valid sequences by chance, but more invalid ones.
  return strays === 0 || sequences > strays ? "utf-8" : detectCodePage(head);
}

/** Even in Chinese text, the line ends, spaces and digits of UTF-16 have a zero byte, always on the same side. */
function unmarkedUtf16(head: Uint8Array): Encoding | undefined {
  let little = 0;
  let big = 0;
  for (let index = 0; index + 1 < head.length; index += 2) {
    if (head[index + 1] === 0 && head[index] !== 0) little++;
    else if (head[index] === 0 && head[index + 1] !== 0) big++;
  }
  const most = Math.max(little, big);
  if (most < Math.max(2, head.length / 200) || Math.min(little, big) * 2 >= most) return undefined;

  const encoding = little > big ? "utf-16le" : "utf-16be";
  const text = createDecoder(encoding)(head, false);
  if (/[\ufffd\p{Co}\p{Cn}]/u.test(text) || [...text].some((one) => isOddControl(one.charCodeAt(0)))) return undefined;
  // ASCII with a few NULs also decodes as Chinese characters, but its line ends do not survive.
  return most * 4 >= head.length || /[\r\n]/.test(text) ? encoding : undefined;
}
