import { brotliCompressSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { MiB } from "../../core/limits.ts";
import { openTable } from "../table/open-table.ts";
import { onePageParquet, parquetBomb, parquetFile, repeatedParquet } from "../testing/parquet-files.ts";
import { expectSurvivesDamage, sourceOf, tableOf } from "../testing/sources.ts";

const read = (bytes, count = 1000) => tableOf(bytes, "parquet", count);
const optional = (name, type, more) => ({ name, type, repetition_type: "OPTIONAL", ...more });

test("values keep every digit", async () => {
  const schema = [
    { name: "root", num_children: 6 },
    optional("id", "INT64"),
    optional("price", "INT64", { converted_type: "DECIMAL", scale: 2, precision: 18 }),
    optional("at", "INT64", { logical_type: { type: "TIMESTAMP", unit: "NANOS", isAdjustedToUTC: true } }),
    optional("day", "INT32", { converted_type: "DATE" }),
    optional("loss", "DOUBLE"),
    optional("raw", "BYTE_ARRAY"),
  ];
  const data = [
    [2n ** 62n, 5n],
    [123_456_789_012_345_678n, -150n],
    [1_700_000_000_123_456_789n, -1n],
    [new Date("2024-02-29"), null],
    [Number.NaN, 0.25],
    [Uint8Array.of(0xff, 0), Buffer.from("é")],
  ];
  const columnData = data.map((values, index) => ({ name: schema[index + 1].name, data: values }));
  const { columns, rows } = await read(parquetFile({ schema, columnData }));
  expect(columns.map(({ type }) => type)).toEqual([
    "int64",
    "decimal(18, 2)",
    "timestamp",
    "date",
    "float64",
    "binary",
  ]);
  expect(rows).toEqual([
    ["4611686018427387904", "1234567890123456.78", "2023-11-14T22:13:20.123456789Z", "2024-02-29", "NaN", "0xff00"],
    [5, -1.5, "1969-12-31T23:59:59.999999999Z", null, 0.25, "é"],
  ]);
});

const ROWS = Array.from({ length: 300 }, (_, row) => [row, row % 7 ? `v${row % 5}` : null, [row, 1].slice(row % 3)]);
const compressors = { GZIP: gzipSync, BROTLI: brotliCompressSync };
const paged = (codec, rows = ROWS) =>
  parquetFile({
    schema: [
      { name: "root", num_children: 3 },
      optional("n", "INT32"),
      optional("label", "BYTE_ARRAY", { converted_type: "UTF8" }),
      optional("list", undefined, { converted_type: "LIST", num_children: 1 }),
      { name: "list", repetition_type: "REPEATED", num_children: 1 },
      optional("element", "INT32"),
    ],
    columnData: ["n", "label", "list"].map((name, index) => ({ name, data: rows.map((row) => row[index]) })),
    ...{ codec, compressors, rowGroupSize: 110, pageSize: 64 },
  });

test.each(["UNCOMPRESSED", "SNAPPY", "GZIP", "BROTLI"])("%s rows go on across pages and row groups", async (codec) => {
  const next = await openTable(sourceOf(paged(codec)), "a.parquet", { format: "parquet" });
  const pages = [await next(7), await next(200), await next(200)];
  expect(pages.map(({ hasMore }) => hasMore)).toEqual([true, true, false]);
  expect(pages.flatMap(({ rows }) => rows)).toEqual(ROWS);
  expect(pages[0].columns.map(({ type }) => type)).toEqual(["int32", "string", "list<int32>"]);
});

test("of a large row group, only the first pages are fetched", async () => {
  const source = sourceOf(Buffer.concat(repeatedParquet(20_000, 10)));
  const { rows, rowCount } = await (await openTable(source, "a.parquet", { format: "parquet" }))(3);
  expect([rows.map(([step]) => step), rowCount]).toEqual([[0, 1, 2], 200_000]);
  expect(source.size).toBeGreaterThan(20 * MiB);
  expect(source.fetched).toBeLessThan(1.5 * MiB);
});

const endlessRun = Buffer.from([1, 0xfe, 0xff, 0xff, 0xff, 0x07, 0]);
// 100,000 prefixes, each a byte longer than the last: five gigabytes in all.
const growingPrefixes = Buffer.from([0x80, 0x80, 0x08, 1, 0xa0, 0x8d, 0x06, 0, 2, 0]);
const zstdRuns = Buffer.from(`28b52ffd0038${"02001000".repeat(40_000)}03001000`, "hex");

test.each([
  ["billions of values", parquetBomb(), /too large.*2,000,000,000 values/],
  ["a page of gigabytes", onePageParquet(Buffer.alloc(4), { values: 1, size: 2e9 }), /too large.*1\.9 GiB/],
  ["an endless run", onePageParquet(endlessRun, { values: 1, encoding: 8 }), /damaged.*more values than it declares/],
  ["shared prefixes", onePageParquet(growingPrefixes, { values: 1e5, type: "BYTE_ARRAY", encoding: 7 }), /too large/],
  ["more than it declares", onePageParquet(zstdRuns, { values: 1, size: 4, codec: "ZSTD" }), /damaged/],
  ["an unknown codec", onePageParquet(Buffer.alloc(4), { values: 1, codec: "LZO" }), /compressed with "LZO"/],
  ["no footer", paged("SNAPPY").subarray(0, 2000), /damaged: it does not end with a Parquet footer/],
  ["an encrypted footer", Buffer.from(`PARE${"x".repeat(20)}PARE`), /is encrypted/],
])("a file with %s is refused with the cause", async (_name, bytes, message) => {
  await expect(read(bytes)).rejects.toThrow(message);
});

test("a column that is too large does not hide the others", async () => {
  const images = { name: "image", type: "BYTE_ARRAY", data: [new Uint8Array(129 * MiB)], encoding: "PLAIN" };
  const columnData = [{ name: "label", data: ["cat"] }, images];
  const file = parquetFile({ columnData, codec: "GZIP", compressors, statistics: false });
  const { rows, clipped, notes } = await read(file);
  expect([rows, clipped]).toEqual([[["cat", "…"]], true]);
  expect(notes[0]).toMatch(/^Column "image" is left out. It is too large to preview: .* 129 MiB/);
});

test("one long value that every row names is cut", async () => {
  const data = Array(100).fill("x".repeat(MiB));
  const file = parquetFile({ columnData: [{ name: "text", data, encoding: "RLE_DICTIONARY" }], statistics: false });
  const { rows, clipped } = await read(file);
  expect([rows.length, rows[99][0].length < 40_000, clipped]).toEqual([100, true, true]);
});

test.each(["UNCOMPRESSED", "SNAPPY"])("survives cut and altered %s input", (codec) =>
  expectSurvivesDamage(paged(codec, ROWS.slice(0, 30)), read),
);
