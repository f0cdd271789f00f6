export interface Dialect {
  separator: string;
  /** Whether a space follows each separator, as in "a, b, c". */
  spaced: boolean;
}

export interface CsvRecord {
  fields: string[];
  /** Where the next record starts. */
  end: number;
  /** Whether a quote was opened and never closed, and so was taken as an ordinary character. */
  unclosed: boolean;
}

const isLineEnd = (character: string | undefined) => character === "\n" || character === "\r";

/** The position of the quote that closes the one at `start`, or -1. */
function closingQuote(text: string, start: number): number {
  let quote = text.indexOf('"', start + 1);
  while (quote >= 0 && text[quote + 1] === '"') quote = text.indexOf('"', quote + 2);
  return quote;
}

function skipSpaces(text: string, start: number): number {
  let index = start;
  while (text[index] === " ") index++;
  return index;
}

/**
 * The record at `start`, or nothing when it may go on past the end of `text` and that is not `final`.
 * Every kind of line end closes a record, also mixed in one file, while those inside quotes stay as they are.
 */
export function parseRecord(text: string, start: number, dialect: Dialect, final: boolean): CsvRecord | undefined {
  const { separator, spaced } = dialect;
  const endsField = (index: number) => index >= text.length || text[index] === separator || isLineEnd(text[index]);
  const fields: string[] = [];
  let unclosed = false;

  for (let index = start; ; index++) {
    if (spaced && fields.length > 0 && text[index] === " ") index++;
    let field: string | undefined;
    const opening = skipSpaces(text, index);
    if (text[opening] === '"') {
      const closing = closingQuote(text, opening);
      if (closing < 0 && !final) return undefined;
      const after = skipSpaces(text, closing + 1);
      unclosed ||= closing < 0;
      // With text after the closing quote, as in `"Hi" he said`, the quotes are part of the value.
      if (closing >= 0 && endsField(after)) {
        field = text.slice(opening + 1, closing).replaceAll('""', '"');
        index = after;
      }
    }
    if (field === undefined) {
      const from = index;
      while (!endsField(index)) index++;
      field = text.slice(from, index);
    }
    fields.push(field);

    if (text[index] === separator) continue;
    if (!final && index + 1 >= text.length) return undefined;
    return { fields, end: Math.min(text.length, index + (text.startsWith("\r\n", index) ? 2 : 1)), unclosed };
  }
}

/** The number of fields up to the last one that holds something. */
export function filledWidth(fields: string[]): number {
  return fields.findLastIndex((field) => field.trim() !== "") + 1;
}
