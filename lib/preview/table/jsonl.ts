import { formatCount, formatNumber } from "../../core/format.ts";
import { parseJson } from "../json.ts";
import { PREVIEW_LIMITS } from "../limits.ts";
import { damaged } from "../problems.ts";
import type { ByteSource } from "../source.ts";
import type { Encoding } from "../text/encodings.ts";
import { TextStream } from "../text/text-stream.ts";
import { isRecord } from "../values.ts";
import { joinTypes, typeOfJson } from "./column-types.ts";
import type { TableReader } from "./table.ts";
import { textRows } from "./text-rows.ts";

const INVALID = Symbol("invalid");

function parseLine(line: string): unknown {
  try {
    // A file that is one array with a record on each line has a comma after each.
    return parseJson(line.endsWith(",") ? line.slice(0, -1) : line);
  } catch {
    return INVALID;
  }
}

/** Reads JSON Lines. Each key of its objects is a column; other values go in a column named "value". */
export async function openJsonLines(source: ByteSource, encoding?: Encoding): Promise<TableReader> {
  const stream = new TextStream(source, encoding);
  await stream.fetch(source.size <= PREVIEW_LIMITS.countedTableBytes ? source.size : undefined);
  const lineEnd = /\r\n|\r|\n/g;
  const columns = new Map<string, { index: number; type: string }>();
  const lines = { seen: 0, valid: 0, invalid: 0, firstInvalid: 0 };

  function rowOf(value: unknown): unknown[] {
    const row: unknown[] = [];
    for (const [name, cell] of Object.entries(isRecord(value) ? value : { value })) {
      const column = columns.get(name) ?? { index: columns.size, type: "null" };
      if (column.index > PREVIEW_LIMITS.columns) continue;
      column.type = joinTypes(column.type, typeOfJson(cell), "mixed");
      columns.set(name, column);
      row[column.index] = cell;
    }
    return row;
  }

  function checkMostlyValid(): void {
    if (lines.invalid <= lines.valid) return;
    const first = formatNumber(lines.firstInvalid);
    throw damaged("JSON Lines", `most of its lines are not JSON values, starting with line ${first}`).with({
      hint: "JSON Lines has one whole value on each line. This file can still be viewed as text.",
    });
  }

  const rows = textRows(source, stream, (text, start, final) => {
    lineEnd.lastIndex = start;
    const found = lineEnd.exec(text);
    const end = found ? lineEnd.lastIndex : text.length;
    if (!final && end === text.length) return undefined;
    const line = text.slice(start, end).trim();
    lines.seen++;
    if (line === "" || line === "[" || line === "]") return { end };
    const value = parseLine(line);
    if (value !== INVALID) {
      lines.valid++;
      return { row: rowOf(value), end };
    }
    lines.firstInvalid ||= lines.seen;
    if (++lines.invalid % 1000 === 0) checkMostlyValid();
    return { end };
  });

  return {
    ...rows,
    encoding: stream.encoding,
    async read(count) {
      const read = await rows.read(count);
      if (lines.valid === 0 || lines.invalid > 2) checkMostlyValid();
      return read;
    },
    columns: () => [...columns].map(([name, { type }]) => ({ name, type })),
    notes() {
      const first = formatNumber(lines.firstInvalid);
      const skipped =
        lines.invalid === 1
          ? `Line ${first} is not valid JSON and is left out.`
          : `${formatCount(lines.invalid, "line")} are not valid JSON and are left out; the first is line ${first}.`;
      return [...(lines.invalid > 0 ? [skipped] : []), ...rows.notes()];
    },
  };
}
