import { Button } from "@/components/ui/button.tsx";
import { formatBytes } from "@/lib/core/format.ts";
import { PREVIEW_LIMITS } from "@/lib/preview/limits.ts";
import { useParsed } from "../parser/use-parsed.ts";
import { Pending } from "../views/failure.tsx";
import { Banner, Scroller } from "../views/parts.tsx";
import { Markup } from "./markup.tsx";

export default function MarkdownView({ onShowText }: { onShowText: () => void }) {
  const { data, ...state } = useParsed(["markdown"], (parser, file) => parser.call("markdown", file));
  if (!data || state.error)
    return <Pending {...state} alternative={<Button onClick={onShowText}>View as text</Button>} />;
  return (
    <>
      {data.truncated && (
        <Banner>Cut: this is the first {formatBytes(PREVIEW_LIMITS.markdownBytes)} of the file.</Banner>
      )}
      <Scroller label="Document">
        <div className="mx-auto max-w-3xl p-4 @lg:p-8">
          <Markup tree={data.tree} />
        </div>
      </Scroller>
    </>
  );
}
