import { PREVIEW_LIMITS } from "../limits.ts";
import type { ByteSource } from "../source.ts";
import { openReader, type TableOptions } from "./open-table.ts";

export interface Series {
  /** One array for each column that was asked for. A cell that is not a number is NaN. */
  values: Float64Array[];
  /** Whether the table has more rows than these. */
  truncated: boolean;
}

const BATCH_ROWS = 2000;

function toNumber(cell: unknown, decimalComma: boolean): number {
  if (typeof cell === "number" || typeof cell === "bigint") return Number(cell);
  if (typeof cell !== "string" || cell.trim() === "") return Number.NaN;
  return Number(decimalComma ? cell.replace(",", ".") : cell);
}

/** Some columns of a table as numbers, from its first row up to the limits of a chart. */
export async function readSeries(file: ByteSource, path: string, options: TableOptions, columns: number[]) {
  let fetched = 0;
  const source: ByteSource = {
    size: file.size,
    read(start, end) {
      fetched += Math.min(end, file.size) - start;
      return file.read(start, end);
    },
  };
  const reader = await openReader(source, path, options);
  const lists = columns.map((column) => ({ column, numbers: [] as number[] }));
  let count = 0;
  const hasRoom = () => fetched < PREVIEW_LIMITS.chartBytes || file.size <= PREVIEW_LIMITS.chartBytes;
  do {
    const rows = await reader.read(BATCH_ROWS, columns);
    for (const { column, numbers } of lists) {
      for (const row of rows) numbers.push(toNumber(row[column], reader.decimalComma ?? false));
    }
    count += rows.length;
    if (rows.length < BATCH_ROWS) break;
  } while (count < PREVIEW_LIMITS.chartRows && hasRoom());

  const values = lists.map(({ numbers }) => Float64Array.from(numbers));
  return { values, truncated: count !== reader.rowCount() } satisfies Series;
}
