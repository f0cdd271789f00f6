/** What JSON can carry. Integers too large for a double, NaN and the infinities are strings. */
export type Value = null | boolean | number | string | Value[] | { [key: string]: Value };

export function numberValue(value: number | bigint): number | string {
  const double = Number(value);
  return (typeof value === "bigint" ? Number.isSafeInteger(double) : Number.isFinite(double)) ? double : String(value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A value on one line. With `single`, a number gets the fewest digits that name the same 32-bit float. */
export function formatValue(value: Value | undefined, single = false): string {
  if (typeof value === "string") return value;
  if (value === undefined) return "";
  if (single && typeof value === "number" && !Number.isInteger(value) && Math.fround(value) === value) {
    for (let digits = 1; digits <= 9; digits++) {
      const short = Number(value.toPrecision(digits));
      if (Math.fround(short) === value) return String(short);
    }
  }
  return JSON.stringify(value);
}

/** The first `length` UTF-16 units of `text`, without half a character at the end. */
export function clip(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length).replace(/[\ud800-\udbff]$/, "")}…`;
}

export function elementCount(shape: number[]): number {
  return shape.includes(0) ? 0 : shape.reduce((count, length) => count * length, 1);
}

export function isShape(value: unknown): value is number[] {
  return Array.isArray(value) && value.length <= 64 && value.every((n) => Number.isSafeInteger(n) && n >= 0);
}

export function formatShape(shape: number[]): string {
  return shape.length === 0 ? "scalar" : shape.join(" × ");
}
