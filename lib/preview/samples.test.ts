import { readdirSync } from "node:fs";
import { join } from "node:path";
import { parquetReadObjects } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { createReaders } from "./readers.ts";
import { CellWriter } from "./table/cells.ts";
import { SAMPLES, sample, sourceOf, tableOf } from "./testing/sources.ts";

const readers = createReaders(({ path }) => sourceOf(sample(path)));
const file = (path) => ({ path, size: sample(path).length });

/** The rows of a set's SOURCES.md that describe files with this extension. Each is tested, and none may be missing. */
function testEach(set, folder, extension, check) {
  if (!SAMPLES) return test.skip(set);
  const lines = sample(`${set}/SOURCES.md`).toString().split("\n");
  const names = readdirSync(join(SAMPLES, set, folder)).filter((name) => name.endsWith(extension));
  test.each(names)(`${set} %s`, async (name) => {
    const cells = lines.find((line) => line.startsWith(`| ${join(folder, name)} |`)).split(/ \|(?: |$)/);
    await check(join(set, folder, name), cells, cells.at(-2));
  });
}

const numberIn = (text, pattern) => Number(pattern.exec(text)[1]);

describe("the public samples in TOME_SAMPLES", () => {
  testEach("csv-spectrum", "csvs", ".csv", async (path, [, answer, agrees]) => {
    const { columns, rows } = await tableOf(sample(path));
    const objects = rows.map((row) => Object.fromEntries(columns.map(({ name }, index) => [name, row[index]])));
    const expected = JSON.parse(sample(`csv-spectrum/${answer}`));
    expect(objects).toEqual(agrees === "yes" ? expected : [{ ...expected, "Contact Phone Number": "2095257564" }]);
  });

  testEach("parquet", "data", ".parquet", async (path, [, , count, , , , about]) => {
    const { columns, rows, rowCount, clipped } = await tableOf(sample(path), "parquet");
    expect([rows.length, clipped]).toEqual([numberIn(count, /(\d+)\)?$/), false]);
    expect(rowCount).toBe(rows.length);
    if (about.includes("_expect.csv")) {
      const csv = sample(path.replace(".parquet", "_expect.csv"));
      const expected = Papa.parse(csv.toString().trim()).data.slice(1);
      expect(rows.map((row) => row.map((cell) => String(cell ?? "")))).toEqual(expected);
      expect((await tableOf(csv)).rows).toEqual(expected);
    }
    // Reading page by page must give what hyparquet gives when it reads the whole file.
    const whole = await parquetReadObjects({ file: new Uint8Array(sample(path)).buffer, compressors });
    for (const [index, { name, type }] of columns.entries()) {
      const ours = rows.map((row) => (type === "timestamp" ? Date.parse(`${row[index]}Z`) : row[index]));
      const theirs = whole.map((row) => new CellWriter().cell(type === "timestamp" ? +row[name] : row[name]));
      const isText = (_, row) => !String(ours[row]).startsWith("0x");
      expect(JSON.stringify(ours.filter(isText))).toBe(JSON.stringify(theirs.filter(isText)));
    }
  });

  testEach("parquet", "irregular", ".encrypted", async (path) => {
    expect(await readers.identify(file(path))).toEqual({ format: "parquet" });
    await expect(tableOf(sample(path), "parquet")).rejects.toMatchObject({ reason: "encrypted" });
  });

  testEach("npy", "", ".npy", async (path, _cells, about) => {
    const [, dtype, shape, values] = /`\\?(.+)` shape \((.*)\).* values (.*)/.exec(about);
    const special = { nan: "NaN", inf: "Infinity", "-inf": "-Infinity" };
    const expected = values.match(/-?inf|nan|\d[\d.]*/g).map((text) => special[text] ?? Number(text));
    const array = await readers.array(file(path), { count: values.endsWith("...") ? expected.length : 100 });
    expect(array).toMatchObject({ dtype, shape: shape.match(/\d+/g).map(Number), values: expected });
  });

  testEach("safetensors", "", ".safetensors", async (path, _cells, about) => {
    const { tensors, metadata, notes } = await readers.model(file(path), "safetensors");
    expect([tensors.length, metadata, notes]).toEqual([numberIn(about, /(\d+) tensors/), {}, []]);
    for (const [, name, dtype, shape] of about.matchAll(/(\S+) ([FI]\d+) (\[.*?\])/g)) {
      expect(tensors.find((tensor) => tensor.name === name)).toMatchObject({ dtype, shape: JSON.parse(shape) });
    }
  });

  testEach("gguf", "", ".gguf", async (path, _cells, about) => {
    const { format, metadata, tensors } = await readers.model(file(path), "gguf");
    const [keys, tokens] = [Object.keys(metadata).length, metadata["tokenizer.ggml.tokens"].length];
    const counts = `${keys} metadata keys; ${tokens} tokens; ${tensors.length} tensors`;
    expect(about).toContain(`${format}; architecture ${metadata["general.architecture"]}; ${counts}`);
  });

  testEach("ipynb", "", ".ipynb", async (path, _cells, about) => {
    const { cells } = await readers.notebook(file(path));
    expect(cells).toHaveLength(numberIn(about, /(\d+) cells/));
    const outputs = cells.flatMap((cell) => cell.outputs ?? []);
    const types = outputs.flatMap(({ data }) => Object.keys(data ?? {}));
    expect(types).toEqual(expect.arrayContaining(about.match(/(?<=')\w+\/\w+/g) ?? []));
    expect(outputs.length).toBeGreaterThan(0);
    expect(outputs.every(({ text, data }) => text || Object.keys(data).length > 0)).toBe(true);
  });
});
