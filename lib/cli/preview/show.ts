import { formatBytes, formatCount } from "../../core/format.ts";
import type { Archive, Member } from "../../preview/archive/zip.ts";
import type { ArrayPreview } from "../../preview/array/npy.ts";
import { hexRows } from "../../preview/hex.ts";
import type { Notebook, Output } from "../../preview/notebook.ts";
import { toHex } from "../../preview/source.ts";
import { isNumericType, type TablePage } from "../../preview/table/table.ts";
import type { Encoding } from "../../preview/text/encodings.ts";
import type { TextPreview } from "../../preview/text/read-text.ts";
import { plainOutput } from "../../preview/text/terminal-codes.ts";
import { elementCount, formatShape, formatValue, type Value } from "../../preview/values.ts";
import { printFacts, tablePrinter } from "../table.ts";
import { print, printLines } from "../terminal.ts";
import { cellText, printText, type Shown, shortListNotes } from "./shown.ts";

/** A code page is a guess, unlike a form of Unicode. */
function encodingNotes(encoding: Encoding | undefined): string[] {
  return !encoding || encoding.startsWith("utf-") ? [] : [`Read as ${encoding}; --encoding chooses another.`];
}

export function showTable({ columns, rows, rowCount, hasMore, clipped, notes, encoding }: TablePage): Shown {
  const printRows = tablePrinter<Value[]>(
    columns.map(({ type }, index) => ({
      title: "",
      cell: (row) => cellText(row[index], type === "float32"),
      alignRight: isNumericType(type),
    })),
    { heading: false },
  );
  const unknownRest = hasMore ? [`The first ${formatCount(rows.length, "row")}; --rows shows more.`] : [];
  return {
    json: { kind: "table", truncated: rows.length !== rowCount || clipped, columns, rows, rowCount },
    print: () => printRows(columns.length > 0 ? [columns.map((c) => c.name), columns.map((c) => c.type), ...rows] : []),
    notes: [
      ...encodingNotes(encoding),
      ...notes,
      ...(clipped ? ["Very long values are cut."] : []),
      ...(rowCount === null ? unknownRest : shortListNotes(rows.length, rowCount, "row")),
    ],
  };
}

export function showText(preview: TextPreview, rows: number, tail: boolean): Shown {
  const lines = preview.text.match(/[^\r\n]*(\r\n|\r|\n)|[^\r\n]+/g) ?? [];
  const shown = tail ? lines.slice(Math.max(0, lines.length - rows)) : lines.slice(0, rows);
  const text = shown.join("");
  const truncated = preview.truncated || shown.length < lines.length;
  return {
    json: { kind: "text", truncated, encoding: preview.encoding, text },
    print: () => printText(text),
    notes: [
      ...encodingNotes(preview.encoding),
      ...(truncated ? [`Only the ${tail ? "end" : "start"} of the file is shown; --rows shows more.`] : []),
    ],
  };
}

export function showBinary(bytes: Uint8Array, size: number): Shown {
  return {
    json: { kind: "binary", truncated: bytes.length < size, hex: toHex(bytes) },
    print: () => printLines(hexRows(bytes, 0).map(({ offset, hex, text }) => `${offset}  ${hex}  ${text}`)),
    notes: shortListNotes(bytes.length, size, "byte"),
  };
}

export function showArray({ dtype, dtypeName, shape, values, notes }: ArrayPreview): Shown {
  const total = elementCount(shape);
  const width = shape.length > 1 ? shape.at(-1) || 1 : 10;
  const texts = values.map((value) => formatValue(value, dtypeName === "float32"));
  const rows = Array.from({ length: Math.ceil(texts.length / width) }, (_, row) =>
    texts.slice(row * width, (row + 1) * width),
  );
  const column = (index: number) => ({ title: "", cell: (row: string[]) => row[index] ?? "", alignRight: true });
  return {
    json: { kind: "array", truncated: values.length < total, dtype, shape, values },
    async print() {
      await printFacts({ Dtype: `${dtypeName} (${dtype})`, Shape: formatShape(shape) });
      await print("\n");
      await tablePrinter(rows[0]?.map((_, index) => column(index)) ?? [], { heading: false })(rows);
    },
    notes: notes.length > 0 ? notes : shortListNotes(values.length, total, "value"),
  };
}

export function showArchive({ members: all, notes }: Archive, rows = all.length): Shown {
  const members = all.slice(0, rows);
  const printMembers = tablePrinter<Member>([
    { title: "Size", cell: ({ size }) => formatBytes(size), alignRight: true },
    { title: "Compressed", cell: ({ compressedSize }) => formatBytes(compressedSize), alignRight: true },
    { title: "Name", cell: ({ name }) => name },
  ]);
  return {
    json: { kind: "archive", truncated: members.length < all.length, members },
    print: () => printMembers(members),
    notes: [...notes, ...shortListNotes(members.length, all.length, "member")],
  };
}

function outputText(output: Output): string {
  if (output.type !== "data") return output.text;
  return output.data["text/plain"] ?? `(${Object.keys(output.data).join(", ")})`;
}

export function showNotebook({ cells: all }: Notebook, rows = all.length): Shown {
  const cells = all.slice(0, rows);
  return {
    json: { kind: "notebook", truncated: cells.length < all.length, cells },
    async print() {
      for (const [index, { type, source, executionCount, outputs = [] }] of cells.entries()) {
        await print(`${index > 0 ? "\n" : ""}${type === "code" ? `In [${executionCount ?? " "}]:` : `${type}:`}\n`);
        await printText(source, "    ");
        if (outputs.length > 0) await print("Out:\n");
        for (const output of outputs) await printText(plainOutput(outputText(output)), "    ");
      }
    },
    notes: shortListNotes(cells.length, all.length, "cell"),
  };
}
