import { readZip } from "./archive/zip.ts";
import { type ArrayOptions, readNpy } from "./array/npy.ts";
import { HEAD_BYTES, identify } from "./identify.ts";
import { readNotebook } from "./notebook.ts";
import type { ByteSource } from "./source.ts";
import { openTable, type TableOptions } from "./table/open-table.ts";
import { readSeries } from "./table/series.ts";
import { readGguf } from "./tensors/gguf.ts";
import { readSafetensors } from "./tensors/safetensors.ts";
import { readText, type TextOptions } from "./text/read-text.ts";

/** One version of a file. */
export interface FileRef {
  path: string;
  size: number;
  etag?: string;
  /** The commit to read it at. */
  at?: number | undefined;
}

export type OpenFile = (file: FileRef) => ByteSource;

/** Everything that a preview can ask of a file. Arguments and answers are plain data, so a worker can serve them. */
export function createReaders(open: OpenFile) {
  let nextRows: Awaited<ReturnType<typeof openTable>> | undefined;
  return {
    identify: async (file: FileRef) => identify(file.path, await open(file).read(0, HEAD_BYTES), file.size),
    bytes: (file: FileRef, start: number, end: number) => open(file).read(start, end),
    text: (file: FileRef, options: TextOptions = {}) => readText(open(file), options),
    notebook: (file: FileRef) => readNotebook(open(file)),
    array: (file: FileRef, options: ArrayOptions) => readNpy(open(file), options),
    archive: (file: FileRef) => readZip(open(file)),
    model: (file: FileRef, format: "safetensors" | "gguf", listItems?: number) =>
      format === "gguf" ? readGguf(open(file), listItems) : readSafetensors(open(file)),
    series: (file: FileRef, options: TableOptions, columns: number[]) =>
      readSeries(open(file), file.path, options, columns),

    /** The first rows of a table. */
    async table(file: FileRef, options: TableOptions, count: number) {
      const opened = await openTable(open(file), file.path, options);
      nextRows = opened;
      return opened(count);
    },
    /** The next rows of the table that was opened last. */
    async moreRows(count: number) {
      if (!nextRows) throw new Error("No table is open.");
      return nextRows(count);
    },
  };
}

export type Readers = ReturnType<typeof createReaders>;
