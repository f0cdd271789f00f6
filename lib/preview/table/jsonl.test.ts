import { expect, test } from "vitest";
import { MiB } from "../../core/limits.ts";
import { expectSurvivesDamage, tableOf } from "../testing/sources.ts";
import { encode } from "../text/encode.ts";

const read = (content, count?) => tableOf(content, "jsonl", count);
const TEXT = '{"step":1,"loss":2,"id":"007"}\n\n{"loss":NaN,"step":9007199254740993,"tags":["NaN",{"é":-Infinity}]}\n';

test.each([TEXT, TEXT.replaceAll("\n", "\r"), encode(TEXT, "utf-16le", true), encode(TEXT, "windows-1252")])(
  "keys become columns, and no number is rounded (%#)",
  async (content) => {
    expect(await read(content)).toMatchObject({
      columns: [
        { name: "step", type: "integer" },
        { name: "loss", type: "number" },
        { name: "id", type: "string" },
        { name: "tags", type: "list" },
      ],
      rows: [
        [1, 2, "007", null],
        ["9007199254740993", "NaN", null, ["NaN", { é: "-Infinity" }]],
      ],
      rowCount: 2,
      notes: [],
    });
  },
);

test("a key that objects inherit is a column like any other", async () => {
  const { columns, rows } = await read('{"__proto__":1,"constructor":{"__proto__":2}}');
  expect(JSON.stringify([columns[0].name, rows])).toBe('["__proto__",[[1,{"__proto__":2}]]]');
});

test("a line that is cut is named and left out", async () => {
  expect(await read('{"a":1}\n{"a":2}\n{"a":')).toMatchObject({
    rows: [[1], [2]],
    notes: ["Line 3 is not valid JSON and is left out."],
  });
});

test("a file that is not JSON Lines is called damaged", async () => {
  await expect(read('{\n  "a": 1\n}\n')).rejects.toThrow(/damaged: most of its lines are not JSON values.*line 1/);
});

test("long values are cut, and an endless row ends the table", async () => {
  const line = (length) => `${JSON.stringify({ text: "x".repeat(length) })}\n`;
  const { rows, clipped, notes, rowCount } = await read(line(MiB) + line(10 * MiB));
  expect([rows.length, rows[0][0].length < 40_000, clipped, rowCount]).toEqual([1, true, true, null]);
  expect(notes).toEqual(["The table stops here, because row 2 is longer than 4.0 MiB."]);
});

test("survives cut and altered input", () => expectSurvivesDamage(Buffer.from(TEXT), read));
