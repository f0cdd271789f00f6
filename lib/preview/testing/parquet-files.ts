import { gzipSync } from "node:zlib";
import { parquetMetadata } from "hyparquet";
import { ByteWriter, type ParquetWriteOptions, parquetWriteBuffer } from "hyparquet-writer";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import { serializeTCompactProtocol } from "hyparquet-writer/src/thrift.js";

export function parquetFile(options: Omit<ParquetWriteOptions, "writer">): Buffer {
  return Buffer.from(parquetWriteBuffer(options));
}

function footerOf(metadata): Buffer {
  const writer = new ByteWriter();
  writeMetadata(writer, metadata);
  return Buffer.concat([new Uint8Array(writer.getBuffer()), Buffer.from("PAR1")]);
}

/**
 * The parts of a large file, to be joined in order: one row group of a "step" and a "text" column, in which each
 * column's pages come `repeats` times over.
 */
export function repeatedParquet(rows: number, repeats: number): Buffer[] {
  const columnData = [
    { name: "step", type: "DOUBLE", data: Array.from({ length: rows }, (_, row) => row) },
    { name: "text", type: "STRING", data: Array.from({ length: rows }, (_, row) => `sample ${row} `.repeat(8)) },
  ].map((column) => ({ ...column, encoding: "PLAIN" }));
  const buffer = parquetWriteBuffer({ columnData, codec: "UNCOMPRESSED", rowGroupSize: rows, statistics: false });
  const metadata = parquetMetadata(buffer);
  const [group] = metadata.row_groups;
  const parts = [Buffer.from("PAR1")];
  let offset = 4n;
  group.columns = group.columns.map(({ meta_data: chunk }) => {
    const pages = Buffer.from(buffer, Number(chunk.data_page_offset), Number(chunk.total_compressed_size));
    parts.push(...Array(repeats).fill(pages));
    const size = BigInt(pages.length * repeats);
    offset += size;
    const sizes = { total_compressed_size: size, total_uncompressed_size: size, num_values: BigInt(rows * repeats) };
    return { file_offset: 0n, meta_data: { ...chunk, ...sizes, data_page_offset: offset - size } };
  });
  group.num_rows = metadata.num_rows = BigInt(rows * repeats);
  return [...parts, footerOf(metadata)];
}

/** A file of one page, whose header says what the caller wants. `encoding` is its number in the format. */
export function onePageParquet(
  page: Buffer,
  { values, size = page.length, type = "INT32", encoding = 0, codec = "GZIP" },
) {
  const stored = codec === "GZIP" ? gzipSync(page) : page;
  const writer = new ByteWriter();
  const dataHeader = { field_1: values, field_2: encoding, field_3: 3, field_4: 3 };
  serializeTCompactProtocol(writer, { field_1: 0, field_2: size, field_3: stored.length, field_5: dataHeader });
  const chunk = Buffer.concat([new Uint8Array(writer.getBuffer()), stored]);
  const [rows, length] = [BigInt(values), BigInt(chunk.length)];
  const sizes = { total_compressed_size: length, total_uncompressed_size: length, data_page_offset: 4n };
  const meta_data = { type, codec, encodings: ["PLAIN"], path_in_schema: ["x"], num_values: rows, ...sizes };
  const footer = footerOf({
    version: 2,
    schema: [
      { name: "root", num_children: 1 },
      { name: "x", type, repetition_type: "REQUIRED" },
    ],
    num_rows: rows,
    row_groups: [{ columns: [{ file_offset: 0n, meta_data }], total_byte_size: length, num_rows: rows }],
  });
  return Buffer.concat([Buffer.from("PAR1"), chunk, footer]);
}

/** Under 200 bytes, and sound: two billion zeros, as one block of deltas that take no bits. */
export function parquetBomb(): Buffer {
  const twoBillion = [0x80, 0xa8, 0xd6, 0xb9, 0x07];
  const page = Buffer.from([...twoBillion, 1, ...twoBillion, 0, 0, 0]);
  return onePageParquet(page, { values: 2e9, encoding: 5 });
}
