// No leading zero: "007" is a code, not a number.
const INTEGER = /^[+-]?(0|[1-9]\d*)$/;
const NUMBER = /^[+-]?(((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[+-]?\d+)?|nan|inf|infinity)$/i;
const DATE = /^\d{4}-\d\d-\d\d$/;
const TIMESTAMP = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d([.,]\d+)?)? ?(Z|[+-]\d\d(:?\d\d)?)?$/;
const MISSING = /^(|n\/?a|null|none|#n\/a)$/i;

/** What a CSV cell looks like. The type only describes a column: values stay as typed. */
export function typeOfText(cell: string, decimalComma: boolean): string {
  const text = cell.trim();
  if (MISSING.test(text)) return "null";
  if (text.length > 64) return "string";
  if (INTEGER.test(text)) return "integer";
  if (NUMBER.test(decimalComma ? text.replace(",", ".") : text)) return "number";
  if (/^(true|false)$/i.test(text)) return "boolean";
  return DATE.test(text) ? "date" : TIMESTAMP.test(text) ? "timestamp" : "string";
}

export function typeOfJson(value: unknown): string {
  if (value === null || value === undefined) return "null";
  if (typeof value === "bigint" || Number.isInteger(value)) return "integer";
  return Array.isArray(value) ? "list" : typeof value;
}

/** The type of a column that holds both; `otherwise` when they have nothing in common. */
export function joinTypes(known: string | undefined, next: string, otherwise: string): string {
  if (known === undefined || known === "null" || known === next) return next;
  if (next === "null") return known;
  const pair = [known, next].sort().join();
  return pair === "integer,number" ? "number" : pair === "date,timestamp" ? "timestamp" : otherwise;
}
