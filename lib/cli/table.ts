import { stripVTControlCharacters, styleText } from "node:util";
import { printable, printLines } from "./terminal.ts";

export interface Column<Row> {
  title: string;
  cell: (row: Row) => string;
  alignRight?: boolean;
}

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\p{Emoji_Presentation}]/gu;

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const visible = stripVTControlCharacters(text).replace(/\p{Mark}/gu, "");
  return [...visible].length + (visible.match(WIDE)?.length ?? 0);
}

const dim = (text: string) => (process.stdout.isTTY && process.stdout.hasColors() ? styleText("dim", text) : text);

/** Prints rows as aligned columns, page after page, under one heading. Cells are made safe for a terminal. */
export function tablePrinter<Row>(
  columns: Column<Row>[],
  { heading: hasHeading = true } = {},
): (rows: Row[]) => Promise<void> {
  const widths = columns.map(({ title }) => title.length);
  let headed = !hasHeading;
  const line = (cells: string[]) =>
    cells
      .slice(0, cells.findLastIndex(Boolean) + 1)
      .map((cell, index) => {
        const padding = " ".repeat((widths[index] ?? 0) - widthOf(cell));
        if (columns[index]?.alignRight) return padding + cell;
        return cells.slice(index + 1).some(Boolean) ? cell + padding : cell;
      })
      .join("  ");

  return async (rows) => {
    if (rows.length === 0) return;
    const table = rows.map((row) => columns.map(({ cell }) => printable(cell(row))));
    for (const cells of table) {
      for (const [index, cell] of cells.entries()) widths[index] = Math.max(widths[index] ?? 0, widthOf(cell));
    }
    const heading = headed ? [] : [dim(line(columns.map(({ title }) => title.toUpperCase())))];
    headed = true;
    await printLines([...heading, ...table.map(line)]);
  };
}

/** Prints one thing's facts, one a line. */
export function printFacts(facts: Record<string, string>): Promise<void> {
  const width = Math.max(...Object.keys(facts).map((name) => name.length));
  return printLines(Object.entries(facts).map(([name, value]) => `${dim(name.padEnd(width))}  ${printable(value)}`));
}

/** An ISO time, or milliseconds since 1970, in the local zone and to the minute. */
export function formatTime(time: string | number): string {
  const date = new Date(time);
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, -":00.000Z".length).replace("T", " ");
}
