import { formatNumber } from "../../core/format.ts";
import { extensionOf } from "../formats.ts";
import { PREVIEW_LIMITS } from "../limits.ts";
import type { ByteSource } from "../source.ts";
import type { Encoding } from "../text/encodings.ts";
import { clip } from "../values.ts";
import { CellWriter } from "./cells.ts";
import { openCsv } from "./csv.ts";
import { openJsonLines } from "./jsonl.ts";
import type { TablePage, TableReader } from "./table.ts";

export interface TableOptions {
  format: "csv" | "jsonl" | "parquet";
  encoding?: Encoding | undefined;
}

export async function openReader(source: ByteSource, path: string, options: TableOptions): Promise<TableReader> {
  // Its decompressors are the largest part of the previews, so other tables do without them.
  if (options.format === "parquet") return (await import("../parquet/parquet.ts")).openParquet(source);
  if (options.format === "jsonl") return openJsonLines(source, options.encoding);
  return openCsv(source, ["tsv", "tab"].includes(extensionOf(path)) ? "\t" : ",", options.encoding);
}

/** Gives a function that answers each call with the table's next rows. */
export async function openTable(source: ByteSource, path: string, options: TableOptions) {
  const reader = await openReader(source, path, options);
  const missing = options.format === "csv" ? "" : null;
  let given = 0;
  // A text table is read one row ahead, to tell whether there are more.
  let ahead: unknown[][] = [];

  return async (count: number): Promise<TablePage> => {
    const wanted = count + (options.format === "parquet" ? 0 : 1);
    const read = [...ahead, ...(await reader.read(wanted - ahead.length))];
    ahead = read.splice(count);
    given += read.length;

    const all = reader.columns();
    const columns = all.slice(0, PREVIEW_LIMITS.columns).map(({ name, type }) => ({ name: clip(name, 1024), type }));
    const isNarrowed = columns.length < all.length;
    const writer = new CellWriter();
    const rows = read.map((row) => columns.map((_, index) => writer.cell(row[index] ?? missing)));
    const rowCount = reader.rowCount();
    return {
      columns,
      rows,
      rowCount,
      estimatedRowCount: rowCount === null ? reader.estimatedRowCount?.() : undefined,
      hasMore: rowCount === null ? ahead.length > 0 : given < rowCount,
      clipped: writer.clipped || isNarrowed || reader.isPartial?.() === true,
      notes: [
        ...reader.notes(),
        ...(isNarrowed ? [`Only the first ${formatNumber(columns.length)} columns are shown.`] : []),
      ],
      encoding: reader.encoding,
    };
  };
}
