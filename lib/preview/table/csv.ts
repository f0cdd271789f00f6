import { formatBytes, quoted } from "../../core/format.ts";
import { PREVIEW_LIMITS } from "../limits.ts";
import { oversized } from "../problems.ts";
import type { ByteSource } from "../source.ts";
import type { Encoding } from "../text/encodings.ts";
import { TextStream } from "../text/text-stream.ts";
import { joinTypes, typeOfText } from "./column-types.ts";
import { detectLayout } from "./csv-layout.ts";
import { filledWidth, parseRecord } from "./csv-records.ts";
import type { TableReader } from "./table.ts";
import { textRows } from "./text-rows.ts";

/** Reads CSV and its relatives. `separator` is used only when the text shows none. */
export async function openCsv(source: ByteSource, separator: string, encoding?: Encoding): Promise<TableReader> {
  const stream = new TextStream(source, encoding);
  await stream.fetch(source.size <= PREVIEW_LIMITS.countedTableBytes ? source.size : undefined);
  while (!stream.ended && !/[\r\n]./s.test(stream.text)) {
    if (stream.text.length >= PREVIEW_LIMITS.rowCharacters) {
      throw oversized(`its first line is longer than ${formatBytes(PREVIEW_LIMITS.rowCharacters)}`);
    }
    await stream.fetch();
  }
  const layout = detectLayout(stream.text, stream.ended, separator);
  stream.take(layout.dataStart);

  const decimalComma = layout.separator !== ",";
  const types: string[] = [];
  let width = layout.header.length;
  let rowNumber = 0;
  let unclosedRow: number | undefined;

  const rows = textRows(source, stream, (text, start, final) => {
    const record = parseRecord(text, start, layout, final);
    if (!record) return undefined;
    const { fields, end } = record;
    const filled = filledWidth(fields);
    if (filled === 0) return { end };
    rowNumber++;
    if (record.unclosed) unclosedRow ??= rowNumber;
    width = Math.max(width, filled);
    for (let index = 0; index < Math.min(filled, PREVIEW_LIMITS.columns); index++) {
      if (types[index] === "string") continue;
      types[index] = joinTypes(types[index], typeOfText(fields[index] ?? "", decimalComma), "string");
    }
    return { row: fields, end };
  });

  const typeOf = (index: number) => (types[index] === "null" ? undefined : types[index]) ?? "string";
  return {
    ...rows,
    encoding: stream.encoding,
    decimalComma,
    columns: () =>
      Array.from({ length: width }, (_, index) => ({
        name: layout.header[index] ?? `column ${index + 1}`,
        type: typeOf(index),
      })),
    notes: () => [
      ...(layout.title.length > 0 ? [`Above the header: ${layout.title.slice(0, 10).map(quoted).join(", ")}.`] : []),
      ...(unclosedRow ? [`A quote in row ${unclosedRow} is never closed; the file may be cut short.`] : []),
      ...rows.notes(),
    ],
  };
}
