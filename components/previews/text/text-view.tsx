import { ArrowDownToLine, Pencil } from "lucide-react";
import { useMemo, useState } from "react";
import { useCan } from "@/components/api/session.ts";
import { Badge } from "@/components/ui/badge.tsx";
import { Button } from "@/components/ui/button.tsx";
import { Segmented } from "@/components/ui/segmented.tsx";
import { formatBytes, formatCount } from "@/lib/core/format.ts";
import { PREVIEW_LIMITS } from "@/lib/preview/limits.ts";
import type { TextOptions } from "@/lib/preview/text/read-text.ts";
import { TERMINAL_CODES } from "@/lib/preview/text/terminal-codes.ts";
import { useParsed } from "../parser/use-parsed.ts";
import { usePreviewed } from "../previewed.ts";
import { Pending } from "../views/failure.tsx";
import { Footer, Toolbar } from "../views/parts.tsx";
import { Code } from "./code.tsx";
import { type Draft, drafts, type Original } from "./drafts.ts";
import { EncodingSelect } from "./encoding-select.tsx";
import { describeLineEnds } from "./line-ends.ts";
import { isLog, mayGrow } from "./log-marks.ts";
import { TextEditor } from "./text-editor.tsx";
import { useTextTools } from "./text-tools.tsx";

const PARTS = [
  { value: "start", label: "Start" },
  { value: "end", label: "End" },
] as const;

function describe({ text, byteOrderMark }: Original): string {
  const lines = (text.match(/\r\n|\r|\n/g)?.length ?? 0) + (/[^\r\n]$/.test(text.slice(-1)) ? 1 : 0);
  return [formatCount(lines, "line"), describeLineEnds(text), byteOrderMark && "BOM"].filter(Boolean).join(" · ");
}

function TextReader({ onEdit }: { onEdit: (original: Original) => void }) {
  const { entry, at } = usePreviewed();
  const writable = useCan("editor") && at === undefined;
  const tools = useTextTools();
  const [options, setOptions] = useState<TextOptions>({});
  const [following, setFollowing] = useState(false);
  const { data, loading, ...state } = useParsed<Original>(["text", options], async (parser, file) => ({
    ...(await parser.call("text", file, options)),
    etag: file.etag,
  }));
  const description = useMemo(() => data && describe(data), [data]);
  if (!data || state.error) return <Pending {...state} />;

  const shownBytes = data.end - data.start;
  const canGrow = data.truncated && shownBytes < PREVIEW_LIMITS.largestTextWindowBytes - 4;
  const showMore = () =>
    setOptions({ ...options, bytes: Math.min(shownBytes * 4, PREVIEW_LIMITS.largestTextWindowBytes) });
  function show(tail: boolean, follow: boolean) {
    setOptions({ ...options, tail });
    setFollowing(follow);
  }

  return (
    <>
      <Toolbar>
        {tools.buttons}
        {data.truncated && (
          <Segmented
            label="Part of the file"
            size="sm"
            options={PARTS}
            value={options.tail ? "end" : "start"}
            onChange={(part) => show(part === "end", false)}
          />
        )}
        {at === undefined && (data.truncated || following || mayGrow(entry.path)) && (
          <Button
            size="sm"
            variant="ghost"
            icon={ArrowDownToLine}
            aria-pressed={following}
            onClick={() => show(true, !following)}
          >
            Follow
          </Button>
        )}
        {writable && data.reversible && (
          <Button size="sm" icon={Pencil} busy={loading && !following} onClick={() => onEdit(data)}>
            Edit
          </Button>
        )}
      </Toolbar>
      <Code
        key={data.start > 0 ? "end" : "start"}
        {...tools.code}
        path={entry.path}
        text={isLog(entry.path) ? data.text.replace(TERMINAL_CODES, "") : data.text}
        numbered={data.start === 0}
        atEnd={following || data.start > 0}
      />
      <Footer>
        {data.truncated ? (
          <Badge tone="warning">
            Cut: the {data.start > 0 ? "last" : "first"} {formatBytes(shownBytes)} of {formatBytes(entry.size)}
          </Badge>
        ) : (
          <span>{description}</span>
        )}
        {canGrow && (
          <Button size="sm" busy={loading && !following} onClick={showMore}>
            Show more
          </Button>
        )}
        {writable && !data.truncated && !data.reversible && shownBytes <= PREVIEW_LIMITS.wholeTextBytes && (
          <span>Read-only: some bytes do not fit this encoding</span>
        )}
        <span className="ml-auto flex">
          <EncodingSelect value={data.encoding} onChange={(encoding) => setOptions({ ...options, encoding })} />
        </span>
      </Footer>
    </>
  );
}

export default function TextView() {
  const { volume, entry, at } = usePreviewed();
  const [draft, setDraft] = useState<Draft | undefined>(() =>
    at === undefined ? drafts.get(volume.id, entry.path) : undefined,
  );
  if (draft) return <TextEditor draft={draft} onDone={() => setDraft(undefined)} />;
  return <TextReader onEdit={(original) => setDraft({ original, text: original.text })} />;
}
