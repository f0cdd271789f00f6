import { typeOfText } from "./column-types.ts";
import { type CsvRecord, type Dialect, filledWidth, parseRecord } from "./csv-records.ts";

export interface CsvLayout extends Dialect {
  /** The lines above the header. */
  title: string[];
  header: string[];
  /** Where the first row starts. */
  dataStart: number;
}

// A tie goes to the earlier one: commas also occur in numbers and prose.
const SEPARATORS = ["\t", ";", ",", "|"];
const SAMPLE_RECORDS = 200;

function sampleRecords(text: string, start: number, dialect: Dialect, final: boolean): CsvRecord[] {
  const records: CsvRecord[] = [];
  for (let offset = start; offset < text.length && records.length < SAMPLE_RECORDS; ) {
    const record = parseRecord(text, offset, dialect, final || records.length === 0);
    if (!record) break;
    records.push(record);
    offset = record.end;
  }
  return records;
}

/** The most common of some widths, the larger in a tie, and its share of them. */
function commonWidth(widths: number[]): { width: number; share: number } {
  const counts = new Map<number, number>();
  for (const width of widths) counts.set(width, (counts.get(width) ?? 0) + 1);
  const [width = 0, count = 0] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
  return { width, share: count / (widths.length || 1) };
}

const isFilled = ({ fields }: CsvRecord) => filledWidth(fields) > 0;
const isComment = ({ fields }: CsvRecord) => fields[0]?.startsWith("#") === true;
const isNumber = (field: string) => ["integer", "number"].includes(typeOfText(field, true));

function detectSeparator(text: string, final: boolean, expected: string): string {
  const scores = SEPARATORS.map((separator) => {
    const records = sampleRecords(text, 0, { separator, spaced: false }, final).filter(isFilled);
    const { width, share } = commonWidth(records.map(({ fields }) => fields.length));
    const splitsFirst = (records[0]?.fields.length ?? 0) > 1;
    const isExpectedTab = separator === "\t" && expected === "\t";
    if (width > 1) return share + (isExpectedTab ? 1 : 0) + Math.min(width, 100) / 1e5;
    return splitsFirst && records.length <= 3 ? 0.1 : 0;
  });
  const best = Math.max(...scores);
  return best > 0 ? (SEPARATORS[scores.indexOf(best)] ?? expected) : expected;
}

/** The header's position: below titles, comments and export details, which are narrower than the table. */
function headerIndex(records: CsvRecord[]): number {
  const widths = records.map(({ fields }) => filledWidth(fields));
  const { width } = commonWidth(widths.filter((one) => one > 0));
  const firstWide = records.findIndex((_, index) => (widths[index] ?? 0) >= width);
  const lastGap = widths.slice(0, Math.max(0, firstWide)).lastIndexOf(0);
  const above = (record: CsvRecord, index: number) => {
    const own = widths[index] ?? 0;
    return own === 0 || (own < width && (own === 1 || isComment(record) || (own === 2 && width > 4)));
  };
  const index = records.findIndex((record, position) => !above(record, position));
  // Narrow lines that an empty line sets apart are not the header, unless what follows them is plainly data.
  const isApart = index < lastGap && !records[firstWide]?.fields.some(isNumber);
  return isApart ? records.findIndex((record, position) => position > lastGap && !above(record, position)) : index;
}

/** Finds the separator and the header in the start of a file. `expected` is the separator that its name suggests. */
export function detectLayout(text: string, final: boolean, expected: string): CsvLayout {
  // Excel's own way to name the separator.
  const declared = /^"?sep=(.)"?(\r\n|\r|\n)/i.exec(text);
  const start = declared?.[0].length ?? 0;
  const separator = declared?.[1] ?? detectSeparator(text, final, expected);
  const records = sampleRecords(text, start, { separator, spaced: false }, final);
  const index = headerIndex(records);
  const record = records[index];
  if (!record) return { separator, spaced: false, title: [], header: [], dataStart: start };

  const { fields } = record;
  const recordStart = records[index - 1]?.end ?? start;
  const above = records.slice(0, index).filter(isFilled);
  const title = above.map((line) => line.fields.filter((field) => field.trim() !== "").join(" "));
  if (
    separator === "," &&
    index === 1 &&
    above.length === 1 &&
    fields.length === 2 &&
    /^-?\d+,\d+$/.test(fields.join())
  ) {
    // One column of numbers with decimal commas.
    return { separator: ";", spaced: false, title: [], header: title, dataStart: recordStart };
  }
  const spaced =
    fields.length > 1 && text.slice(recordStart, record.end).split(`${separator} `).length >= fields.length;
  // Years and positions can be names, but a line of fractions is already data.
  const isData = fields.every(isNumber) && fields.some((field) => /[.,]/.test(field));
  if (isData) return { separator, spaced, title, header: [], dataStart: recordStart };
  const header = fields.slice(0, filledWidth(fields)).map((name) => name.trim());
  return { separator, spaced, title, header, dataStart: record.end };
}
