import type { Root } from "hast";
import { PREVIEW_LIMITS } from "@/lib/preview/limits.ts";
import { type Cell, type Output, readNotebook } from "@/lib/preview/notebook.ts";
import type { ByteSource } from "@/lib/preview/source.ts";
import { readText } from "@/lib/preview/text/read-text.ts";
import { plainOutput } from "@/lib/preview/text/terminal-codes.ts";
import { clip } from "@/lib/preview/values.ts";
import { TreeBuilder } from "./trees.ts";

export type RenderedOutput =
  { text: string; tone?: "error" | "stderr" | "remark" } | { image: string } | { tree: Root };

export interface RenderedCell extends Pick<Cell, "type" | "source" | "executionCount"> {
  tree: Root | undefined;
  /** The addresses of attached images, by name. */
  attachments: Map<string, string | undefined>;
  outputs: RenderedOutput[];
}

const MOST_CELLS = 2000;
const MOST_OUTPUTS = 200;
const LONGEST_TEXT = 50_000;
const IMAGE_TYPES = ["image/png", "image/jpeg", "image/gif", "image/webp"];

export async function renderMarkdown(source: ByteSource) {
  const { text, truncated } = await readText(source, { bytes: PREVIEW_LIMITS.markdownBytes });
  return { tree: new TreeBuilder().markdown(text), truncated };
}

function imageOf(data: Record<string, string>): string | undefined {
  const type = IMAGE_TYPES.find((one) => data[one]);
  if (type) return `data:${type};base64,${data[type]?.replace(/\s/g, "")}`;
  const svg = data["image/svg+xml"];
  return svg && `data:image/svg+xml,${encodeURIComponent(svg.toWellFormed())}`;
}

const isEmpty = ({ children }: Root) => children.every((node) => node.type === "text" && node.value.trim() === "");

function renderOutput(output: Output, trees: TreeBuilder): RenderedOutput {
  const plain = (text: string) => clip(plainOutput(text).trimEnd(), LONGEST_TEXT);
  if (output.type === "error") return { text: plain(output.text), tone: "error" };
  if (output.type === "stream")
    return { text: plain(output.text), ...(output.name === "stderr" && { tone: "stderr" }) };

  const { "text/html": html, "text/markdown": markdown, "text/plain": text, "text/latex": latex } = output.data;
  const image = imageOf(output.data);
  if (image) return { image };
  const fits = (markup: string | undefined): markup is string =>
    !!markup && markup.length <= PREVIEW_LIMITS.markdownBytes;
  const tree = fits(html) ? trees.html(html) : fits(markdown) ? trees.markdown(markdown) : undefined;
  if (tree && !isEmpty(tree)) return { tree };
  if (tree || "application/javascript" in output.data)
    return { text: "This output is a script, which is not run.", tone: "remark" };
  const rest = text ?? latex;
  return rest === undefined
    ? { text: "This output is interactive, and needs Jupyter.", tone: "remark" }
    : { text: plain(rest) };
}

export async function renderNotebook(source: ByteSource) {
  const { language, cells } = await readNotebook(source);
  const trees = new TreeBuilder();
  const rendered = cells.slice(0, MOST_CELLS).map(({ outputs = [], attachments = {}, ...cell }): RenderedCell => {
    const more: RenderedOutput[] =
      outputs.length > MOST_OUTPUTS ? [{ text: "More outputs follow.", tone: "remark" }] : [];
    return {
      ...cell,
      source: clip(cell.source, LONGEST_TEXT),
      tree: cell.type === "markdown" ? trees.markdown(clip(cell.source, PREVIEW_LIMITS.markdownBytes)) : undefined,
      attachments: new Map(Object.entries(attachments).map(([name, data]) => [name, imageOf(data)])),
      outputs: [...outputs.slice(0, MOST_OUTPUTS).map((output) => renderOutput(output, trees)), ...more],
    };
  });
  return { language, cells: rendered, truncated: rendered.length < cells.length };
}
