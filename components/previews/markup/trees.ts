import type { Nodes, Root } from "hast";
import rehypeRaw from "rehype-raw";
import rehypeSanitize, { defaultSchema, type Options } from "rehype-sanitize";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import remarkRehype from "remark-rehype";
import { unified } from "unified";
import { formatNumber } from "@/lib/core/format.ts";
import { oversized } from "@/lib/preview/problems.ts";

const MOST_NODES = 150_000;
const DEEPEST = 100;

/** GitHub's allow-list, with images that a notebook carries in itself. */
const SCHEMA: Options = {
  ...defaultSchema,
  strip: ["script", "style", "title"],
  // A source's addresses would go around the handling of images.
  tagNames: defaultSchema.tagNames?.filter((name) => name !== "source"),
  protocols: { ...defaultSchema.protocols, src: ["http", "https", "data", "attachment"] },
  attributes: {
    ...defaultSchema.attributes,
    "*": (defaultSchema.attributes?.["*"] ?? []).filter((name) => name !== "accessKey" && name !== "tabIndex"),
  },
};

const fromHtml = unified().use(rehypeRaw).use(rehypeSanitize, SCHEMA);
const fromMarkdown = unified()
  .use(remarkParse)
  .use(remarkGfm)
  .use(remarkRehype, { allowDangerousHtml: true, clobberPrefix: "" });

/** Turns one document's Markdown and HTML into trees that are safe to draw, and small enough to draw quickly. */
export class TreeBuilder {
  #nodes = 0;

  markdown(text: string): Root {
    // A model card starts with YAML.
    const body = text.replace(
      /^---\r?\n([\w-]+:.*?)\r?\n---(?=\r?\n|$)/s,
      (_, yaml) => `<details><summary>Metadata</summary>\n\n~~~~yaml\n${yaml}\n~~~~\n\n</details>\n`,
    );
    return this.#checked(() => fromMarkdown.runSync(fromMarkdown.parse(body)) as Root);
  }

  html(text: string): Root {
    return this.#checked(() => ({ type: "root", children: [{ type: "raw", value: text }] }));
  }

  #checked(build: () => Root): Root {
    try {
      const tree = fromHtml.runSync(build()) as Root;
      this.#count(tree, 0);
      return tree;
    } catch (error) {
      throw error instanceof RangeError ? oversized("its markup is nested too deeply") : error;
    }
  }

  #count(node: Nodes, depth: number): void {
    node.position = undefined;
    if (depth > DEEPEST) throw new RangeError();
    if (++this.#nodes > MOST_NODES) throw oversized(`its markup has over ${formatNumber(MOST_NODES)} parts`);
    if ("children" in node) for (const child of node.children) this.#count(child, depth + 1);
  }
}
