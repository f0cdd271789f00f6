import { useQuery } from "@tanstack/react-query";
import { BookOpen } from "lucide-react";
import { api } from "@/components/api/client.ts";
import { keys } from "@/components/api/keys.ts";
import { Link } from "@/components/api/navigation.tsx";
import { urls } from "@/components/api/urls.ts";
import { messageOf } from "@/lib/core/errors.ts";
import { KiB } from "@/lib/core/limits.ts";
import { baseName } from "@/lib/core/paths.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { Markup } from "./markup/markup.tsx";
import { useParsed } from "./parser/use-parsed.ts";
import { PreviewedFile } from "./previewed-file.tsx";
import { CrashGuard } from "./views/crash-guard.tsx";
import "./previews.css";

const MARKDOWN = /^readme\.(md|markdown)$/i;
const PLAIN = /^readme(\.txt|\.rst)?$/i;

function Content({ isMarkdown }: { isMarkdown: boolean }) {
  const { data, error } = useParsed(["readme"], async (parser, file) =>
    isMarkdown ? parser.call("markdown", file) : parser.call("text", file, { bytes: 64 * KiB }),
  );
  if (error) return <p className="text-muted">{messageOf(error)}</p>;
  if (!data) return null;
  return (
    <>
      {"tree" in data ? (
        <Markup tree={data.tree} />
      ) : (
        <pre className="wrap-anywhere whitespace-pre-wrap text-xs">{data.text}</pre>
      )}
      {data.truncated && <p className="mt-4 text-muted">Only the start of this file is shown.</p>}
    </>
  );
}

/** Shown under the folder's last row, in the same scrolling area. */
export default function FolderReadme({
  volume,
  path,
  at,
}: {
  volume: VolumeInfo;
  path: string;
  at?: number | undefined;
}) {
  const { data: found } = useQuery({
    queryKey: keys.volume(volume.id, "readme", path, at),
    queryFn: ({ signal }) => api.volume(volume.id).entries({ path, at, search: "readme", limit: 100 }, { signal }),
  });
  const named = (pattern: RegExp) =>
    found?.items.find((item) => item.type === "file" && pattern.test(baseName(item.path)));
  const entry = named(MARKDOWN) ?? named(PLAIN);
  if (!entry) return null;
  return (
    <article aria-label="README" className="m-4 select-text rounded-lg border">
      <h2 className="flex h-10 items-center gap-2 border-b px-4 font-medium">
        <BookOpen className="text-muted" />
        <Link href={urls.files(volume, entry.path, { at })} className="rounded-sm hover:underline">
          {baseName(entry.path)}
        </Link>
      </h2>
      <div className="max-w-4xl p-4 sm:p-6">
        <PreviewedFile key={`${volume.id}/${entry.path}`} volume={volume} entry={entry} at={at}>
          <CrashGuard>
            <Content isMarkdown={MARKDOWN.test(baseName(entry.path))} />
          </CrashGuard>
        </PreviewedFile>
      </div>
    </article>
  );
}
