import { type ComponentProps, useState } from "react";
import { FileIcon } from "@/components/ui/file-icon.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { LIMITS } from "@/lib/core/limits.ts";
import { baseName } from "@/lib/core/paths.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import { formatOfName } from "@/lib/preview/formats.ts";

/** One entry of the grid: its picture if it has one, otherwise its icon. */
export function Tile({ entry, url, ...props }: ComponentProps<"button"> & { entry: Entry; url: string }) {
  const [failed, setFailed] = useState<string>();
  const isImage = entry.type === "file" && formatOfName(entry.path) === "image";
  const hasPicture = isImage && entry.size <= LIMITS.browserDownloadBytes && failed !== url;
  return (
    <button
      type="button"
      className="flex size-full flex-col gap-1 rounded-lg p-1.5 -outline-offset-2 hover:bg-hover aria-[current=true]:bg-accent-soft"
      {...props}
    >
      <span className="flex min-h-0 w-full flex-1 items-center justify-center overflow-hidden rounded-md border bg-subtle">
        {hasPicture ? (
          // biome-ignore lint/performance/noImgElement: the server never processes users' files
          <img
            src={url}
            alt=""
            loading="lazy"
            decoding="async"
            className="size-full object-contain"
            onError={() => setFailed(url)}
          />
        ) : (
          <FileIcon path={entry.path} type={entry.type} className="size-8" />
        )}
      </span>
      <VisibleName name={baseName(entry.path)} className="w-full shrink-0 truncate text-xs leading-5" />
    </button>
  );
}
