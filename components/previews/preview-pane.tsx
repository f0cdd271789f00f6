import { ChevronLeft, ChevronRight, Code, Eye, History, X } from "lucide-react";
import { Suspense, useState } from "react";
import { Link } from "@/components/api/navigation.tsx";
import { urls } from "@/components/api/urls.ts";
import { DownloadButton } from "@/components/downloads/download-button.tsx";
import { FillPageButton } from "@/components/files/fill-page-button.tsx";
import { IconButton, iconButtonClass } from "@/components/ui/button.tsx";
import { FileIcon } from "@/components/ui/file-icon.tsx";
import { useShortcuts } from "@/components/ui/keyboard.ts";
import { Segmented } from "@/components/ui/segmented.tsx";
import { Spinner } from "@/components/ui/skeleton.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { formatBytes } from "@/lib/core/format.ts";
import { baseName } from "@/lib/core/paths.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { hasSourceText } from "@/lib/preview/formats.ts";
import { PreviewedFile } from "./previewed-file.tsx";
import { drafts } from "./text/drafts.ts";
import { Viewer } from "./viewer.tsx";
import { CrashGuard } from "./views/crash-guard.tsx";
import { SpecialEntry } from "./views/special-entry.tsx";
import "./previews.css";

interface PreviewPaneProps {
  volume: VolumeInfo;
  /** Anything but a directory. */
  entry: Entry;
  at?: number | undefined;
  onClose: () => void;
  onPrevious?: (() => void) | undefined;
  onNext?: (() => void) | undefined;
}

const VIEWS = [
  { value: "rendered", label: "Rendered view", icon: Eye },
  { value: "text", label: "Text view", icon: Code },
] as const;

/** Inside a viewer, the arrow keys scroll it or work its controls. */
const outsideViewer = (step: (() => void) | undefined) =>
  step && ((event: KeyboardEvent) => !(event.target as Element).closest?.("[data-viewer]") && step());

/** Fills a flex column of fixed height. The file page closes it on an Escape that nothing else has handled. */
export default function PreviewPane({ volume, entry, at, onClose, onPrevious, onNext }: PreviewPaneProps) {
  const id = JSON.stringify([volume.id, at, entry.path]);
  const isFile = entry.type === "file";
  const hasText = isFile && hasSourceText(entry.path);
  const startsAsText = () => hasText && at === undefined && (entry.size === 0 || drafts.has(volume.id, entry.path));
  const [view, setView] = useState(() => ({ id, asText: startsAsText() }));
  if (view.id !== id) setView({ id, asText: startsAsText() });
  useShortcuts({ ArrowLeft: outsideViewer(onPrevious), ArrowRight: outsideViewer(onNext) });

  return (
    <section aria-label="Preview" className="flex min-h-0 flex-1 flex-col">
      <div className="flex h-12 shrink-0 items-center border-b pr-2 pl-4 sm:gap-1">
        <FileIcon path={entry.path} type={entry.type} className="mr-1 max-sm:hidden" />
        <h2 className="min-w-0 truncate font-medium">
          <VisibleName name={baseName(entry.path)} />
        </h2>
        <span className="mr-auto shrink-0 px-2 text-muted text-xs tabular-nums">
          {isFile && <span className="max-sm:hidden">{formatBytes(entry.size)}</span>}
        </span>
        {hasText && (
          <Segmented
            label="View"
            size="sm"
            options={VIEWS}
            value={view.asText ? "text" : "rendered"}
            onChange={(value) => setView({ id, asText: value === "text" })}
          />
        )}
        <IconButton icon={ChevronLeft} label="Previous file" disabled={!onPrevious} onClick={onPrevious} />
        <IconButton icon={ChevronRight} label="Next file" disabled={!onNext} onClick={onNext} />
        <Link
          href={urls.history(volume, { path: entry.path })}
          aria-label="History"
          data-tooltip="History"
          className={`${iconButtonClass()} max-sm:hidden`}
        >
          <History />
        </Link>
        {isFile && <DownloadButton volume={volume} entry={entry} at={at} iconOnly />}
        <FillPageButton />
        <IconButton icon={X} label="Close preview" onClick={onClose} />
      </div>
      <div data-viewer className="@container flex min-h-0 flex-1 flex-col">
        <PreviewedFile key={id} volume={volume} entry={entry} at={at}>
          <CrashGuard>
            <Suspense fallback={<Spinner label="Loading the preview" className="flex-1" />}>
              {isFile ? (
                <Viewer asText={view.asText} onShowText={() => setView({ id, asText: true })} />
              ) : (
                <SpecialEntry />
              )}
            </Suspense>
          </CrashGuard>
        </PreviewedFile>
      </div>
    </section>
  );
}
