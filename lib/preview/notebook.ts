import { parseJson } from "./json.ts";
import { PREVIEW_LIMITS } from "./limits.ts";
import { checkSize, damaged, parsing } from "./problems.ts";
import type { ByteSource } from "./source.ts";
import { readText } from "./text/read-text.ts";
import { isRecord } from "./values.ts";

export type Output =
  | { type: "stream"; name: string; text: string }
  | { type: "error"; text: string }
  /** The same result in several forms, by media type. Images other than SVG are in base64. */
  | { type: "data"; data: Record<string, string> };

export interface Cell {
  type: "markdown" | "code" | "raw";
  source: string;
  executionCount?: number | null;
  outputs?: Output[];
  /** Images that a Markdown cell refers to as `attachment:NAME`, each by media type. */
  attachments?: Record<string, Record<string, string>>;
}

export interface Notebook {
  language: string;
  cells: Cell[];
}

/** Format 3 keeps results beside an output's other fields, under short names. */
const OLD_MEDIA_TYPES: Record<string, string> = {
  text: "text/plain",
  html: "text/html",
  markdown: "text/markdown",
  latex: "text/latex",
  javascript: "application/javascript",
  png: "image/png",
  jpeg: "image/jpeg",
  svg: "image/svg+xml",
};

const record = (value: unknown) => (isRecord(value) ? value : {});
const list = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const isText = (value: unknown) => typeof value === "string";
const textOf = (value: unknown, between = "") => [value].flat().filter(isText).join(between);

function bundleOf(data: unknown): Record<string, string> {
  return Object.fromEntries(Object.entries(record(data)).map(([type, content]) => [type, textOf(content)]));
}

function outputOf(output: Record<string, unknown>): Output {
  const type = output.output_type;
  if (type === "stream") return { type, name: textOf(output.name ?? output.stream), text: textOf(output.text) };
  if (type === "error" || type === "pyerr") {
    return {
      type: "error",
      text: textOf(output.traceback, "\n") || `${textOf(output.ename)}: ${textOf(output.evalue)}`,
    };
  }
  const old = Object.entries(OLD_MEDIA_TYPES).flatMap(([key, name]) => (key in output ? [[name, output[key]]] : []));
  return { type: "data", data: bundleOf(output.data ?? Object.fromEntries(old)) };
}

function cellOf(cell: Record<string, unknown>): Cell {
  const source = textOf(cell.source ?? cell.input);
  if (cell.cell_type === "code") {
    const count = cell.execution_count ?? cell.prompt_number;
    const outputs = list(cell.outputs).map(record).map(outputOf);
    return { type: "code", source, executionCount: Number.isFinite(count) ? (count as number) : null, outputs };
  }
  if (cell.cell_type === "heading") {
    const level = [1, 2, 3, 4, 5, 6].find((one) => one === cell.level) ?? 1;
    return { type: "markdown", source: `${"#".repeat(level)} ${source}` };
  }
  const attached = Object.entries(record(cell.attachments)).map(([name, data]) => [name, bundleOf(data)]);
  const type = cell.cell_type === "markdown" ? "markdown" : "raw";
  return { type, source, ...(attached.length > 0 && { attachments: Object.fromEntries(attached) }) };
}

/** Reads a Jupyter notebook of format 3 or 4. */
export async function readNotebook(source: ByteSource): Promise<Notebook> {
  checkSize("the notebook", source.size, PREVIEW_LIMITS.notebookBytes);
  const { text } = await readText(source, { bytes: source.size });
  const notebook = record(parsing("notebook", "its JSON", () => parseJson(text)));
  if (!Array.isArray(notebook.cells ?? notebook.worksheets)) throw damaged("notebook", "it has no list of cells");
  const cells = list(notebook.cells ?? list(notebook.worksheets).flatMap((sheet) => list(record(sheet).cells)));
  const { language_info: info, kernelspec: kernel } = record(notebook.metadata);
  return {
    language: textOf(record(info).name ?? record(kernel).language) || "python",
    cells: cells.map(record).map(cellOf),
  };
}
