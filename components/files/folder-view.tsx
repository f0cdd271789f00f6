import { lazy, Suspense, useEffectEvent, useLayoutEffect, useRef } from "react";
import { useShortcuts } from "@/components/ui/keyboard.ts";
import { SkeletonRows } from "@/components/ui/skeleton.tsx";
import { baseName, parentPath } from "@/lib/core/paths.ts";
import { formatOfName } from "@/lib/preview/formats.ts";
import { useCommands } from "./commands.ts";
import { useDragToMove } from "./drag-to-move.ts";
import type { Source } from "./listing/source.ts";
import { useListing } from "./listing/use-listing.ts";
import { PathError } from "./path-error.tsx";
import { usePlace } from "./place.ts";
import { PreviewSide } from "./preview-side.tsx";
import { StatusBar } from "./status-bar.tsx";
import { FileTable } from "./table/file-table.tsx";
import { useSelection } from "./use-selection.ts";

const EmptyListing = lazy(() => import("./empty-listing.tsx"));
const ImageGrid = lazy(() => import("@/components/previews/image-grid.tsx"));
const FolderReadme = lazy(() => import("@/components/previews/folder-readme.tsx"));

/** One folder, or one search of the volume: its rows, the bar under them, and the preview beside them. */
export function FolderView({ source, previewGone }: { source: Source; previewGone: boolean }) {
  const place = usePlace();
  const { volume, folder, view, previewed } = place;
  const listing = useListing(source, previewed);
  const { snapshot, rows } = listing;
  const picker = useSelection(listing);
  const commands = useCommands(listing, picker);
  const drag = useDragToMove(commands);

  const searched = useRef(source.search);
  const onSearch = useEffectEvent(picker.reset);
  useLayoutEffect(() => {
    if (searched.current !== source.search) onSearch();
    searched.current = source.search;
  }, [source.search]);

  const goUp = () =>
    (previewed || view.search || folder !== "") &&
    place.openFolder(previewed || view.search ? folder : parentPath(folder));
  useShortcuts({ Backspace: goUp, "Alt+ArrowUp": goUp });

  const grid = view.layout === "grid" && !view.search;
  // In a folder too large to have been loaded whole, the README is asked for once its end is in sight.
  const mayHaveReadme = () =>
    !rows.range(0, rows.count - 1) || rows.some(({ path }) => /^readme/i.test(baseName(path)));
  const readme = () =>
    !view.search &&
    !previewed &&
    mayHaveReadme() && (
      <Suspense>
        <FolderReadme volume={volume} path={folder} at={view.at} />
      </Suspense>
    );

  function content() {
    if (!snapshot)
      return listing.error ? <PathError error={listing.error} onRetry={listing.retry} /> : <SkeletonRows />;
    if (rows.count === 0) return <EmptyListing snapshot={snapshot} />;
    if (!grid) return <FileTable listing={listing} picker={picker} commands={commands} onDrag={drag} footer={readme} />;
    return <ImageGrid volume={volume} path={folder} at={view.at} onOpen={place.open} />;
  }

  const covered = previewed && (view.preview ? "hidden" : "max-lg:hidden");
  return (
    <div className="flex min-h-0 flex-1">
      <div data-rows className={`@container flex min-w-0 flex-1 flex-col ${covered ?? ""}`}>
        <div className="flex min-h-0 flex-1 flex-col">
          <Suspense fallback={<SkeletonRows />}>{content()}</Suspense>
        </div>
        <StatusBar
          listing={listing}
          picker={picker}
          commands={commands}
          hasImages={grid || (!view.search && rows.some(({ path }) => formatOfName(path) === "image"))}
        />
      </div>
      {previewed && <PreviewSide entry={previewed} gone={previewGone} rows={rows} />}
    </div>
  );
}
