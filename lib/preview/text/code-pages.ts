import { analyse } from "chardet";
import { createDecoder } from "./decode.ts";
import { type Encoding, encodingOfLabel } from "./encodings.ts";

// Among equally likely readings, the earlier one wins.
const CANDIDATES: Encoding[] = [
  "windows-1252",
  "windows-1250",
  "iso-8859-2",
  "windows-1254",
  "windows-1257",
  "euc-kr",
  "shift_jis",
  "euc-jp",
  "gb18030",
  "big5",
  "windows-1251",
  "koi8-r",
  "iso-8859-5",
  "windows-1253",
  "iso-8859-7",
  "windows-1255",
  "windows-1256",
  "windows-874",
];

/** What seldom occurs in real text, and often in text that is read in the wrong code page. */
const ODDITIES = [
  /[\ufffd\u0080-\u009f\p{Co}]/gu,
  /[\uff61-\uff9f\u2500-\u259f]/gu,
  // A capital after a small letter, either of them outside ASCII.
  /(?<=[^\P{Ll}a-z])\p{Lu}|(?<=\p{Ll})[^\P{Lu}A-Z]/gu,
  // Three accented Latin letters in a row.
  /(?<=[\u00c0-\u024f]{2})[\u00c0-\u024f]/gu,
  // A word that mixes Latin letters with another script.
  /(?<=[a-z])[^\P{L}\p{sc=Latin}µ]|[^\P{L}\p{sc=Latin}µ](?=[a-z])/giu,
  // Two signs in a row, and a mark with no letter to sit on.
  /(?<=[¡-¿×÷])[¡-¿×÷]|(?<![\p{L}\p{M}])\p{M}/gu,
  // A sign inside a word, or beside an accented letter.
  /(?<=\p{L})[¡-©«-¬®-³¶¸¹»-¿×÷ˆ˜ˇ˘˙˛˝†‡‰‹›„‚](?=\p{L})|(?<=[^\P{L}A-Za-z])[¢-¨¬¯±¶¸¼-¾×÷]|[¢-¨¬¯±¶¸¼-¾×÷](?=[^\P{L}A-Za-z])/gu,
];

/** The byte pairs in which each two-byte code page keeps its punctuation and its everyday characters. */
const EVERYDAY_PAIRS: Partial<Record<Encoding, RegExp>> = {
  "euc-kr": /[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]/,
  shift_jis: /[\x81-\x83\x88-\x98][\x40-\xfc]/,
  "euc-jp": /[\xa1-\xa5\xb0-\xcf][\xa1-\xfe]/,
  gb18030: /[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]/,
  big5: /[\xa1-\xc6][\x40-\xfe]/,
};

/** Counts the oddities of one reading. */
function strangeness(sample: Uint8Array, encoding: Encoding): number {
  const text = createDecoder(encoding)(sample, false);
  const count = ODDITIES.reduce((sum, pattern) => sum + (text.match(pattern)?.length ?? 0), 0);
  const everyday = EVERYDAY_PAIRS[encoding];
  if (!everyday) return count;
  const pairs = String.fromCharCode(...sample).match(/[\x80-\xff].?/gs) ?? [];
  return count + pairs.filter((pair) => !everyday.test(pair)).length;
}

/** The lines that have bytes outside ASCII: the rest says nothing about a code page. */
function tellingLines(bytes: Uint8Array): Uint8Array {
  const kept: number[] = [];
  for (let start = 0, end = 0; start < bytes.length && kept.length < 4096; start = end) {
    end = bytes.indexOf(0x0a, start) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    const first = line.findIndex((byte) => byte >= 0x80);
    if (first >= 0) kept.push(...line.subarray(Math.max(0, first - 200), first + 2048));
  }
  return Uint8Array.from(kept);
}

/**
 * The likeliest legacy code page. chardet knows languages, but is guessing on a table with a few names in it, so it
 * chooses only among the readings that look most like text.
 */
export function detectCodePage(head: Uint8Array): Encoding {
  const sample = tellingLines(head);
  const readings = CANDIDATES.map((encoding) => ({ encoding, oddities: strangeness(sample, encoding) }));
  const fewest = Math.min(...readings.map(({ oddities }) => oddities));
  const plausible = readings.filter(({ oddities }) => oddities <= fewest * 1.5).map(({ encoding }) => encoding);
  const matches = analyse(sample).flatMap(({ name, confidence }) => {
    const encoding = encodingOfLabel(name.replace("ISO-8859-8", "windows-1255"));
    return encoding && plausible.includes(encoding) ? [{ encoding, confidence }] : [];
  });
  const fallback = plausible[0] ?? "windows-1252";
  const lead = (matches[0]?.confidence ?? 0) - (matches.find(({ encoding }) => encoding === fallback)?.confidence ?? 0);
  return matches[0] && lead > 10 ? matches[0].encoding : fallback;
}
