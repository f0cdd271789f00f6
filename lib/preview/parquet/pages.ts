import type { ColumnMetaData } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import type { PageHeader } from "hyparquet/src/types.js";
import { KiB, MiB } from "../../core/limits.ts";
import { PREVIEW_LIMITS } from "../limits.ts";
import { checkSize, damaged, parsing } from "../problems.ts";
import { type ByteSource, viewOf, withKnownPart } from "../source.ts";

export interface StoredPage {
  header: PageHeader;
  bytes: Uint8Array;
}

const isCount = (value: unknown) => Number.isSafeInteger(value) && (value as number) >= 0;

/** Fetches a column chunk one page at a time: a chunk can be a gigabyte, and its first page has the first rows. */
export async function* storedPages(file: ByteSource, chunk: ColumnMetaData): AsyncGenerator<StoredPage, undefined> {
  const dictionary = Number(chunk.dictionary_page_offset ?? 0);
  const data = Number(chunk.data_page_offset);
  const start = dictionary > 0 && (dictionary < data || data === 0) ? dictionary : data;
  const end = start + Number(chunk.total_compressed_size);
  if (!isCount(start) || !isCount(end) || end > file.size) throw damaged("Parquet", "a column lies outside the file");

  let known = { source: file, end: start };
  async function read(from: number, to: number): Promise<Uint8Array> {
    if (to > known.end) {
      // Reading ahead brings the next header along, and many pages at once where they are tiny.
      const ahead = Math.min(Math.max(16 * KiB, (from - start) / 2), MiB);
      const bytes = await known.source.read(from, Math.min(end, Math.ceil(to + ahead)));
      known = { source: withKnownPart(file, from, bytes), end: from + bytes.length };
    }
    return known.source.read(from, to);
  }

  async function readHeader(offset: number, length: number): Promise<{ header: PageHeader; length: number }> {
    const reader = { view: viewOf(await read(offset, Math.min(end, offset + length))), offset: 0 };
    try {
      return { header: parsing("Parquet", "a page header", () => parquetHeader(reader)), length: reader.offset };
    } catch (error) {
      // A header has no stated length, and may hold long values as statistics.
      if (offset + length >= end || length >= 4 * MiB) throw error;
      return readHeader(offset, length * 16);
    }
  }

  for (let offset = start; offset < end; ) {
    const { header, length } = await readHeader(offset, KiB);
    const { compressed_page_size: stored, uncompressed_page_size: size } = header;
    const next = offset + length + Number(stored);
    if (!isCount(stored) || !isCount(size) || next > end) throw damaged("Parquet", "a page lies outside its column");
    checkSize("one page of a column", Math.max(stored, size), PREVIEW_LIMITS.pageBytes);
    yield { header, bytes: await read(offset + length, next) };
    offset = next;
  }
}
