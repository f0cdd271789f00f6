import { X } from "lucide-react";
import { DownloadButton } from "@/components/downloads/download-button.tsx";
import { FillPageButton } from "@/components/files/fill-page-button.tsx";
import { IconButton } from "@/components/ui/button.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { baseName } from "@/lib/core/paths.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

interface PreviewPaneProps {
  volume: VolumeInfo;
  /** Anything but a directory. */
  entry: Entry;
  at?: number | undefined;
  onClose: () => void;
  onPrevious?: (() => void) | undefined;
  onNext?: (() => void) | undefined;
}

/** Fills a flex column of fixed height. The file page closes it on an Escape that nothing else has handled. */
export function PreviewPane({ volume, entry, at, onClose }: PreviewPaneProps) {
  return (
    <section aria-label="Preview" className="flex min-h-0 flex-1 flex-col">
      <div className="flex h-12 shrink-0 items-center gap-1 border-b pr-2 pl-4">
        <VisibleName name={baseName(entry.path)} className="flex-1 truncate font-medium" />
        <DownloadButton volume={volume} entry={entry} at={at} iconOnly />
        <FillPageButton />
        <IconButton icon={X} label="Close preview" onClick={onClose} />
      </div>
    </section>
  );
}
