import clsx from "clsx";
import { Button } from "@/components/ui/button.tsx";
import { formatCount } from "@/lib/core/format.ts";
import { useParsed } from "../parser/use-parsed.ts";
import { Pending } from "../views/failure.tsx";
import { Banner, SCROLLS_BY_KEYBOARD, Scroller } from "../views/parts.tsx";
import { CodeBlock } from "./code-block.tsx";
import type { RenderedCell, RenderedOutput } from "./documents.ts";
import { Markup } from "./markup.tsx";

const TONES = { error: "bg-danger-soft py-2 text-danger", stderr: "bg-warning-soft py-2 text-warning" };

function Output({ output }: { output: RenderedOutput }) {
  if ("tree" in output) return <Markup tree={output.tree} />;
  if ("image" in output) {
    // biome-ignore lint/performance/noImgElement: the image is a part of the notebook
    return <img src={output.image} alt="The cell's output" className="self-start rounded-sm bg-white" />;
  }
  if (output.tone === "remark") return <p className="px-3 text-muted text-xs italic">{output.text}</p>;
  return (
    <pre
      {...SCROLLS_BY_KEYBOARD}
      className={clsx(
        "max-h-96 overflow-auto rounded-md px-3 font-mono text-xs leading-5",
        output.tone && TONES[output.tone],
      )}
    >
      {output.text}
    </pre>
  );
}

function Cell({ cell, language }: { cell: RenderedCell; language: string }) {
  const { type, source, tree, attachments, executionCount, outputs } = cell;
  return (
    <li className="grid grid-cols-1 gap-x-2 @lg:grid-cols-[2.5rem_minmax(0,1fr)]">
      <span className="font-mono text-muted text-xs leading-5 @lg:pt-2 @lg:text-right">
        {type === "code" && `[${executionCount ?? " "}]`}
      </span>
      <div className="flex min-w-0 flex-col gap-2">
        {tree ? (
          <Markup tree={tree} attachments={attachments} />
        ) : (
          <CodeBlock code={source} language={type === "code" ? language : undefined} />
        )}
        {outputs.map((output, index) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: outputs have no identity but their place
          <Output key={index} output={output} />
        ))}
      </div>
    </li>
  );
}

export default function NotebookView({ onShowText }: { onShowText: () => void }) {
  const { data, ...state } = useParsed(["notebook"], (parser, file) => parser.call("renderedNotebook", file));
  if (!data || state.error)
    return <Pending {...state} alternative={<Button onClick={onShowText}>View as text</Button>} />;
  if (data.cells.length === 0) return <p className="m-auto text-muted">This notebook has no cells.</p>;
  return (
    <>
      {data.truncated && <Banner>Cut: these are the first {formatCount(data.cells.length, "cell")}.</Banner>}
      <Scroller label="Notebook">
        <ol aria-label="Cells" className="mx-auto flex max-w-4xl flex-col gap-4 p-4 @lg:py-6 @lg:pr-8">
          {data.cells.map((cell, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: cells of older formats have no identity but their place
            <Cell key={index} cell={cell} language={data.language} />
          ))}
        </ol>
      </Scroller>
    </>
  );
}
