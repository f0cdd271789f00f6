import type { Encoding } from "../text/encodings.ts";
import type { Value } from "../values.ts";

export interface Column {
  name: string;
  type: string;
}

/** Reads a table's rows in order. Its other members tell what is known so far. */
export interface TableReader {
  /** Up to `count` more rows; fewer only where the table ends. With `only`, other columns may be left empty. */
  read(count: number, only?: number[]): Promise<unknown[][]>;
  columns(): Column[];
  rowCount(): number | null;
  /** A guess from the bytes that the rows so far took. */
  estimatedRowCount?(): number | undefined;
  /** Whether some values could not be read. */
  isPartial?(): boolean;
  /** What was skipped or assumed, in sentences. */
  notes(): string[];
  encoding?: Encoding;
  /** Whether "1,5" is a number here. */
  decimalComma?: boolean;
}

export interface TablePage {
  columns: Column[];
  rows: Value[][];
  rowCount: number | null;
  estimatedRowCount: number | undefined;
  hasMore: boolean;
  /** Whether a long value was cut, or columns left out. */
  clipped: boolean;
  notes: string[];
  encoding: Encoding | undefined;
}

export function isNumericType(type: string): boolean {
  return /^(integer|number|u?int\d+|float\d+|decimal\(.*\))$/.test(type);
}
