import { deltaBinaryUnpack } from "hyparquet/src/delta.js";
import { readRleBitPackedHybrid } from "hyparquet/src/encoding.js";
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from "hyparquet/src/schema.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import type { ColumnDecoder, DataReader, PageHeader } from "hyparquet/src/types.js";
import { damaged } from "../problems.ts";
import { viewOf } from "../source.ts";

const bitWidth = (largest: number) => 32 - Math.clz32(largest);

/** A run of a few bytes can claim billions of values, and hyparquet would store them all. */
function checkRuns({ view, offset }: DataReader, width: number, count: number): void {
  const reader = { view, offset };
  for (let seen = 0; seen < count; ) {
    const header = readVarInt(reader) >>> 0;
    const isPacked = header % 2 === 1;
    const length = (header >>> 1) * (isPacked ? 8 : 1);
    // Writers pad the last run, but not by much.
    if (seen + length > count + 4096) throw damaged("Parquet", "a page holds more values than it declares");
    seen += length;
    reader.offset += isPacked ? (length * width) / 8 : Math.ceil(width / 8);
  }
}

/** Checks and passes one list of levels, and gives the number of them that are at `largest`. */
function passLevels(reader: DataReader, largest: number, count: number, declaredBytes: number | undefined): number {
  const start = reader.offset + (largest > 0 && declaredBytes === undefined ? 4 : 0);
  const length = declaredBytes ?? (largest > 0 ? reader.view.getUint32(reader.offset, true) : 0);
  reader.offset = start + length;
  if (largest === 0) return count;
  checkRuns({ view: reader.view, offset: start }, bitWidth(largest), count);
  const levels = new Uint8Array(count);
  readRleBitPackedHybrid({ view: reader.view, offset: start }, bitWidth(largest), levels, length);
  return levels.reduce((present, level) => present + (level === largest ? 1 : 0), 0);
}

/** The bytes that a decompressed data page adds by sharing prefixes. Throws if its runs are not sound. */
export function expansionOf(page: Uint8Array, header: PageHeader, { schemaPath, type }: ColumnDecoder): number {
  const second = header.data_page_header_v2;
  const { num_values: count = 0, encoding = "PLAIN" } = second ?? header.data_page_header ?? {};
  const reader = { view: viewOf(page), offset: 0 };
  passLevels(reader, getMaxRepetitionLevel(schemaPath), count, second?.repetition_levels_byte_length);
  const present = passLevels(reader, getMaxDefinitionLevel(schemaPath), count, second?.definition_levels_byte_length);
  if (second && count - second.num_nulls !== present) throw damaged("Parquet", "a page miscounts its nulls");
  if (present === 0) return 0;

  if (encoding === "RLE" || encoding.endsWith("_DICTIONARY")) {
    const hasLength = second ? encoding === "RLE" : type === "BOOLEAN";
    const width = hasLength ? 1 : reader.view.getUint8(reader.offset);
    reader.offset += hasLength ? 4 : 1;
    if (width > 0 || second) checkRuns(reader, width, present);
  }
  if (encoding !== "DELTA_BYTE_ARRAY") return 0;
  const prefixes = new Int32Array(present);
  deltaBinaryUnpack(reader, present, prefixes);
  return prefixes.reduce((sum, length) => sum + Math.abs(length), 0);
}
