import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { MiB } from "../../core/limits.ts";
import { expectSurvivesDamage, sourceOf, tableOf } from "../testing/sources.ts";
import { encode } from "../text/encode.ts";
import { openTable } from "./open-table.ts";
import { readSeries } from "./series.ts";

const LINES = ["id,city,price,day", '007,Zürich,"1,5",2024-01-02', "010,Köln €,2,2024-03-04"];
const ROWS = [
  ["007", "Zürich", "1,5", "2024-01-02"],
  ["010", "Köln €", "2", "2024-03-04"],
];
const separated = (separator) => [LINES[0].split(","), ...ROWS].map((row) => row.join(separator)).join("\n");
const TEXT = `${LINES.join("\n")}\n`;

describe("a table reads the same when saved with", () => {
  test.each(
    Object.entries({
      "a byte-order mark": encode(TEXT, "utf-8", true),
      "UTF-16": encode(TEXT, "utf-16le", true),
      "UTF-16 without a mark": encode(TEXT, "utf-16le"),
      "big-endian UTF-16 without a mark": encode(TEXT, "utf-16be"),
      "UTF-32": encode(TEXT, "utf-32le", true),
      "Windows-1252": encode(TEXT, "windows-1252"),
      semicolons: separated(";"),
      tabs: separated("\t"),
      bars: separated("|"),
      "a line that names the separator": `sep=;\r\n${separated(";")}`,
      "spaces after separators": `id, city, price, day\n007, Zürich, "1,5", 2024-01-02\n010, Köln €, 2, 2024-03-04`,
      CRLF: LINES.join("\r\n"),
      CR: LINES.join("\r"),
      "mixed line ends": `${LINES[0]}\r\n${LINES[1]}\r${LINES[2]}\n`,
      "empty rows": `\n${LINES.join("\n\n,,,\n  \n")}\n\n`,
      "a separator after each row": `${LINES.join(",\n")},\n`,
      "a title": `Prices, 2024\n\n${TEXT}`,
      "a title without a gap": `Prices\n${TEXT}`,
      "a padded title": `Prices,,,\n,,,\n${TEXT}`,
      "a title and semicolons": `Prices, by city\n${separated(";")}`,
      "export details": `Exported,2024-01-01\nBy,finance\nRows,2\n\n${TEXT}`,
      comments: `# prices, by city\n# in euros\n${TEXT}`,
    }),
  )("%s", async (_name, content) => {
    const { columns, rows, rowCount } = await tableOf(content);
    expect(columns.map(({ name }) => name)).toEqual(["id", "city", "price", "day"]);
    expect({ rows, rowCount }).toEqual({ rows: ROWS, rowCount: 2 });
  });
});

test("types describe columns, and the title is reported", async () => {
  const { columns, notes } = await tableOf("Run 4\nid;step;loss;ok;day\n007;1;1,5;true;2024-01-02\n8;2;NaN;False;\n");
  expect(columns.map(({ type }) => type)).toEqual(["string", "integer", "number", "boolean", "date"]);
  expect(notes).toEqual(['Above the header: "Run 4".']);
});

test.each([
  ["an unnamed index column", ",a\n0,x\n", ["", "a"], [["0", "x"]]],
  ["a row longer than the header", "a,b\n1,2,3\n", ["a", "b", "column 3"], [["1", "2", "3"]]],
  ["a row shorter than the header", "a,b,c\n1\n", ["a", "b", "c"], [["1", "", ""]]],
  ["no header", "0.5,1\n", ["column 1", "column 2"], [["0.5", "1"]]],
  ["one column of decimal commas", "loss\n1,5\n2,5\n", ["loss"], [["1,5"], ["2,5"]]],
  ["quotes in a value", 'a\tb\n"Hi" he said\t5" nail\n', ["a", "b"], [['"Hi" he said', '5" nail']]],
  ["a line end in a value", 'a,b\n"x\r\ny",1\n', ["a", "b"], [["x\r\ny", "1"]]],
  ["spaces around a value", "a,b\n x ,1\n", ["a", "b"], [[" x ", "1"]]],
  ["nothing", "", [], []],
])("%s", async (_name, text, names, rows) => {
  const table = await tableOf(text);
  expect([table.columns.map(({ name }) => name), table.rows]).toEqual([names, rows]);
});

test("a quote that is never closed is named, and swallows no rows", async () => {
  const { rows, notes } = await tableOf('a,b\n1,"x\n2,y\n');
  expect(rows.flat()).toEqual(["1", '"x', "2", "y"]);
  expect(notes[0]).toMatch(/quote in row 1 is never closed/);
});

test("reads whatever Papa Parse writes", async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab1é模😀 ,;\t"\r\n'), maxLength: 6 });
  const rows = fc.array(fc.tuple(cell, cell, fc.constant("x")), { maxLength: 8 });
  const config = fc.record({
    delimiter: fc.constantFrom(",", ";", "\t"),
    newline: fc.constantFrom("\n", "\r\n", "\r"),
  });
  const property = fc.asyncProperty(rows, config, async (data, options) => {
    expect((await tableOf(Papa.unparse({ fields: ["a", "b", "c"], data }, options))).rows).toEqual(data);
  });
  await fc.assert(property, { seed: 3, numRuns: 1000 });
});

test("survives cut and altered input", () => expectSurvivesDamage(Buffer.from(`Title\n${TEXT}`), tableOf));

describe("a large file", () => {
  const row = (index) => [String(index), `é "${index}"\r\n模型`.repeat(4)];
  const data = Array.from({ length: 80_000 }, (_, index) => row(index));
  const text = Papa.unparse({ fields: ["step", "text"], data });

  test("is fetched as rows are asked for, and no row is harmed where two pieces meet", async () => {
    const source = sourceOf(text);
    const next = await openTable(source, "a.csv", { format: "csv" });
    const first = await next(100);
    expect(first).toMatchObject({ rowCount: null, hasMore: true });
    expect(first.estimatedRowCount).toBeGreaterThan(70_000);
    expect(source.fetched).toBeLessThan(MiB / 4);
    const rest = await next(100_000);
    expect(rest).toMatchObject({ rowCount: data.length, hasMore: false });
    expect(JSON.stringify([...first.rows, ...rest.rows]) === JSON.stringify(data)).toBe(true);
  });

  test("is charted to its end", async () => {
    const { values, truncated } = await readSeries(sourceOf(text), "a.csv", { format: "csv" }, [0]);
    expect([values[0].length, values[0].at(-1), truncated]).toEqual([80_000, 79_999, false]);
  });

  test("with one endless line is refused", async () => {
    await expect(tableOf("x".repeat(10 * MiB))).rejects.toMatchObject({ reason: "oversized" });
  });
});
