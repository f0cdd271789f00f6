import type { Element, Nodes, Root } from "hast";
import { type Components, toJsxRuntime } from "hast-util-to-jsx-runtime";
import { ImageOff } from "lucide-react";
import { type ComponentProps, createContext, type MouseEvent, use, useMemo, useState } from "react";
import { Fragment, jsx, jsxs } from "react/jsx-runtime";
import { api } from "@/components/api/client.ts";
import { Link } from "@/components/api/navigation.tsx";
import { decodeLeniently, urls } from "@/components/api/urls.ts";
import { usePreviewed } from "../previewed.ts";
import { resolveAddress } from "../relative-paths.ts";
import { SCROLLS_BY_KEYBOARD } from "../views/parts.tsx";
import { CodeBlock } from "./code-block.tsx";

type Props<Tag extends keyof React.JSX.IntrinsicElements> = ComponentProps<Tag> & { node?: Element | undefined };
type Attachments = Map<string, string | undefined>;

const AttachmentsContext = createContext<Attachments | undefined>(undefined);

const textOf = (node: Nodes | undefined): string =>
  !node ? "" : node.type === "text" ? node.value : "children" in node ? node.children.map(textOf).join("") : "";
const anchorOf = (text: string) =>
  text
    .trim()
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

function scrollToAnchor(event: MouseEvent, fragment: string): void {
  event.preventDefault();
  const name = decodeLeniently(fragment);
  const [id, anchor] = [`user-content-${name}`, anchorOf(name)].map(CSS.escape);
  document.querySelector(`.markup :is([id="${id}"], [name="${id}"], [data-anchor="${anchor}"])`)?.scrollIntoView();
}

function Anchor({ node: _node, href, ...props }: Props<"a">) {
  const { volume, entry, at } = usePreviewed();
  if (!href) return <a {...props} />;
  if (href.startsWith("#"))
    return <a {...props} href={href} onClick={(event) => scrollToAnchor(event, href.slice(1))} />;
  const path = resolveAddress(entry.path, href);
  if (path !== undefined) return <Link {...props} href={urls.files(volume, path, { at })} />;
  const isElsewhere = /^(https?:|mailto:|\/\/)/i.test(href);
  return isElsewhere ? <a {...props} href={href} target="_blank" rel="noreferrer noopener" /> : <a {...props} />;
}

/** Only images in the volume or the document are shown: fetching another site's would tell it who is reading. */
function Picture({ node: _node, src, alt = "", ...props }: Props<"img">) {
  const { volume, entry, at } = usePreviewed();
  const attachments = use(AttachmentsContext);
  const [failed, setFailed] = useState<string>();
  const address = typeof src === "string" ? src : "";
  const path = resolveAddress(entry.path, address);
  const carried = address.startsWith("data:image/")
    ? address
    : attachments?.get(decodeLeniently(address.replace(/^attachment:/, "")));
  const url = carried ?? (path ? api.volume(volume.id).fileUrl(path, { at }) : undefined);
  if (url && url !== failed) {
    // biome-ignore lint/performance/noImgElement: the server never processes users' files
    return <img {...props} src={url} alt={alt} loading="lazy" onError={() => setFailed(url)} />;
  }
  return (
    <span
      data-tooltip={url ? "This image could not be loaded" : "Images from other sites are not loaded"}
      className="inline-flex items-center gap-1 rounded-sm border px-1.5 text-muted text-xs"
    >
      <ImageOff className="size-3" />
      {alt || "image"}
    </span>
  );
}

function Preformatted({ node }: Props<"pre">) {
  const [code] = node?.children ?? [];
  const language = code?.type === "element" ? /language-(\S+)/.exec(String(code.properties.className))?.[1] : undefined;
  return <CodeBlock code={textOf(node).replace(/\n$/, "")} language={language} />;
}

/** A document's headings rank below the page's, and start at any level, so all are announced at one. */
function Heading({ node, ...props }: Props<"h3">) {
  return <h3 {...props} data-level={node?.tagName.slice(1)} data-anchor={anchorOf(textOf(node))} />;
}

const COMPONENTS: Partial<Components> = {
  a: Anchor,
  img: Picture,
  pre: Preformatted,
  ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((level) => [`h${level}`, Heading])),
  input: ({ checked }: Props<"input">) => (
    <input type="checkbox" disabled checked={checked} aria-label={checked ? "Done" : "Not done"} />
  ),
  table: ({ node: _node, ...props }: Props<"table">) => <table {...props} {...SCROLLS_BY_KEYBOARD} />,
  // The corner of a pandas table is a heading of nothing.
  th: ({ node, ...props }: Props<"th">) => (textOf(node).trim() ? <th {...props} /> : <td {...props} />),
};

/** Draws a tree that the parser has sanitised, with its links and images resolved from the previewed file. */
export function Markup({ tree, attachments }: { tree: Root; attachments?: Attachments }) {
  const content = useMemo(
    () => toJsxRuntime(tree, { Fragment, jsx, jsxs, components: COMPONENTS, passNode: true }),
    [tree],
  );
  return (
    <AttachmentsContext value={attachments}>
      <div className="markup">{content}</div>
    </AttachmentsContext>
  );
}
