import { expect, test } from "vitest";
import { GiB } from "../core/limits.ts";
import { readNotebook } from "./notebook.ts";
import { expectSurvivesDamage, sourceOf } from "./testing/sources.ts";

const read = (content) => readNotebook(sourceOf(content));
const code = { cell_type: "code", outputs: [] };
const NEW = JSON.stringify({
  cells: [
    { cell_type: "markdown", source: ["## Loss"] },
    { ...code, source: ["a\n", "b"], execution_count: 2, outputs: [{ data: { "text/plain": ["1"] } }] },
  ],
});
const OLD = JSON.stringify({
  worksheets: [
    {
      cells: [
        { cell_type: "heading", level: 2, source: "Loss" },
        { ...code, input: "a\nb", prompt_number: 2, outputs: [{ output_type: "pyout", text: ["1"] }] },
      ],
    },
  ],
});

test.each([NEW, OLD, `\ufeff${NEW}`])("formats 3 and 4 read alike (%#)", async (text) => {
  expect((await read(text)).cells).toEqual([
    { type: "markdown", source: "## Loss" },
    { type: "code", source: "a\nb", executionCount: 2, outputs: [{ type: "data", data: { "text/plain": "1" } }] },
  ]);
});

test("damaged and oversized notebooks are named as such", async () => {
  await expect(read(NEW.slice(0, -9))).rejects.toThrow(/damaged: its JSON cannot be read/);
  await expect(read("[]")).rejects.toThrow(/damaged: it has no list of cells/);
  await expect(readNotebook(sourceOf(NEW, GiB))).rejects.toThrow(/too large.*1\.0 GiB/);
});

test("survives cut and altered input", () => expectSurvivesDamage(Buffer.from(NEW), read));
