import { formatCount, formatNumber } from "../../core/format.ts";
import { clip, formatValue, type Value } from "../../preview/values.ts";
import { printable, printLines } from "../terminal.ts";

/** A preview in both of its forms. */
export interface Shown {
  json: { kind: string; truncated: boolean; [field: string]: unknown };
  print(): Promise<void>;
  /** For standard error. */
  notes: string[];
}

const CELL_CHARACTERS = 60;

export function cellText(value: Value | undefined, single = false): string {
  return clip(formatValue(value, single), CELL_CHARACTERS);
}

/** Prints a file's text. Tabs and line ends keep their meaning; every other control character is spelled out. */
export function printText(text: string, indent = ""): Promise<void> {
  const lines = text.split(/\r\n|\r|\n/);
  if (lines.at(-1) === "") lines.pop();
  return printLines(lines.map((line) => indent + line.split("\t").map(printable).join("\t")));
}

export function shortListNotes(shown: number, total: number, item: string): string[] {
  return shown < total ? [`The first ${formatNumber(shown)} of ${formatCount(total, item)}; --rows shows more.`] : [];
}
