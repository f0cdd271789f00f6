import type { ColumnMetaData, SchemaTree } from "hyparquet";
import { readPage } from "hyparquet/src/column.js";
import { convert } from "hyparquet/src/convert.js";
import { getMaxRepetitionLevel } from "hyparquet/src/schema.js";
import type { ColumnDecoder, DecodedArray } from "hyparquet/src/types.js";
import { formatNumber, quoted } from "../../core/format.ts";
import { PREVIEW_LIMITS } from "../limits.ts";
import { checkSize, damaged, oversized, parsing } from "../problems.ts";
import { type ByteSource, joinBytes, viewOf } from "../source.ts";
import { decompress } from "./decompress.ts";
import { expansionOf } from "./page-size.ts";
import { type StoredPage, storedPages } from "./pages.ts";
import { exactReading, parsersFor } from "./types.ts";

/** The memory that the columns of one row group hold together. */
export interface Held {
  bytes: number;
}

const mapLeaves = (value: unknown, read: (raw: unknown) => unknown): unknown =>
  Array.isArray(value)
    ? value.map((item) => mapLeaves(item, read))
    : value === null || value === undefined
      ? value
      : read(value);

function decompressed({ header, bytes }: StoredPage, { codec }: ColumnMetaData): Uint8Array {
  const second = header.data_page_header_v2;
  if (!second) return decompress(bytes, header.uncompressed_page_size, codec);
  if (second.is_compressed === false) return bytes;
  const levels = second.repetition_levels_byte_length + second.definition_levels_byte_length;
  const values = decompress(bytes.subarray(levels), header.uncompressed_page_size - levels, codec);
  return joinBytes([bytes.subarray(0, levels), values]);
}

/** Gives a function that answers each call with one leaf column's next rows, decoding no more pages than they need. */
export function openColumn(source: ByteSource, chunk: ColumnMetaData, schemaPath: SchemaTree[], held: Held) {
  const { element, path } = schemaPath[schemaPath.length - 1] as SchemaTree;
  const exact = exactReading(element);
  const decoder: ColumnDecoder = {
    pathInSchema: path,
    type: chunk.type,
    element: exact ? { ...element, converted_type: undefined, logical_type: undefined } : element,
    schemaPath,
    codec: "UNCOMPRESSED",
    parsers: parsersFor(element),
    utf8: false,
  };
  const name = `column ${quoted(path.join("."))}`;
  const isRepeated = getMaxRepetitionLevel(schemaPath) > 0;
  const pages = storedPages(source, chunk);
  let dictionary: DecodedArray | undefined;
  let rows: unknown[] = [];
  let taken = 0;
  let heldBytes = 0;
  let isLastRowOpen = false;

  function hold(bytes: number): void {
    checkSize("decoding its first pages", held.bytes + bytes, PREVIEW_LIMITS.heldPageBytes);
    held.bytes += bytes;
  }

  function decode(stored: StoredPage): void {
    const { header } = stored;
    const count = (header.dictionary_page_header ?? header.data_page_header_v2 ?? header.data_page_header)?.num_values;
    if (count === undefined) return;
    if (count > PREVIEW_LIMITS.pageValues) throw oversized(`one page of ${name} holds ${formatNumber(count)} values`);
    // Each value becomes at least a slot of an array, and each string or run of bytes an object.
    const size = header.uncompressed_page_size + count * (chunk.type.endsWith("BYTE_ARRAY") ? 64 : 16);
    hold(size);
    const page = decompressed(stored, chunk);
    const reader = { view: viewOf(page), offset: 0 };
    const plain = { ...header, compressed_page_size: page.length, uncompressed_page_size: page.length };
    if (header.type === "DICTIONARY_PAGE") {
      dictionary = convert(readPage(reader, plain, decoder, undefined, undefined, 0).data ?? [], decoder);
      return;
    }
    const expansion = expansionOf(page, header, decoder);
    checkSize(`one page of ${name}`, expansion, PREVIEW_LIMITS.pageBytes);
    hold(expansion);
    heldBytes += size + expansion;
    const { data = [] } = readPage(reader, plain, decoder, dictionary, rows, 0);
    if (data !== rows) for (const value of data) rows.push(value);
    // In the first page format, a list may go on in the next page.
    isLastRowOpen = isRepeated && header.type === "DATA_PAGE";
  }

  return async (count: number): Promise<unknown[]> => {
    const hasEnough = () => rows.length - taken >= count + (isLastRowOpen ? 1 : 0);
    if (!hasEnough()) {
      rows = rows.slice(taken);
      taken = 0;
      held.bytes -= heldBytes;
      heldBytes = 0;
    }
    while (!hasEnough()) {
      const { value: page } = await pages.next();
      if (page) parsing("Parquet", name, () => decode(page));
      else if (isLastRowOpen) isLastRowOpen = false;
      else throw damaged("Parquet", `${name} has fewer rows than the footer says`);
    }
    const values = rows.slice(taken, taken + count);
    taken += count;
    return exact ? parsing("Parquet", name, () => values.map((value) => mapLeaves(value, exact))) : values;
  };
}
