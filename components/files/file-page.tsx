"use client";

import { useSearchParams } from "next/navigation";
import { useEffect } from "react";
import { currentHref, useAddress, useNavigate } from "@/components/api/navigation.tsx";
import { queryClient } from "@/components/api/query-client.ts";
import { useCan } from "@/components/api/session.ts";
import { type FileView, parseAddress, parseFileView, urls } from "@/components/api/urls.ts";
import { useVolume, volumeName } from "@/components/api/volumes.ts";
import { visibleName } from "@/components/ui/name-parts.ts";
import { PageTitle } from "@/components/ui/page.tsx";
import { SkeletonRows } from "@/components/ui/skeleton.tsx";
import { DropZone } from "@/components/uploads/drop-zone.tsx";
import { hasCode } from "@/lib/core/errors.ts";
import { baseName, parentPath } from "@/lib/core/paths.ts";
import { CommitBanner } from "./commit-banner.tsx";
import { FolderView } from "./folder-view.tsx";
import type { Source } from "./listing/source.ts";
import { rememberEntry, useEntry } from "./listing/use-entry.ts";
import { listingQuery } from "./listing/use-listing.ts";
import { PathError } from "./path-error.tsx";
import { type Place, PlaceContext } from "./place.ts";
import { useRevealOnReturn } from "./reveal.ts";
import { Toolbar } from "./toolbar.tsx";

function sourceOf(volumeId: string, folder: string, { at, sort, order, search, scope }: FileView): Source {
  const recursive = search !== undefined && scope === "volume";
  return {
    volumeId,
    path: recursive ? "" : folder,
    at,
    sort: sort ?? "name",
    order: order ?? "asc",
    search,
    recursive,
  };
}

export function FilePage() {
  const volume = useVolume();
  const { path } = useAddress();
  const view = parseFileView(useSearchParams());
  const navigate = useNavigate();
  const editor = useCan("editor");

  const { data: entry, error, refetch } = useEntry(volume.id, path, view.at);
  const previewed = entry?.type === "directory" ? undefined : entry;
  const folder = previewed ? parentPath(path) : path;
  const source = sourceOf(volume.id, folder, view);
  const gone = hasCode(error, "PathNotFound", "NotADirectory", "CommitExpired");
  // A preview outlives its file, since it may hold an edit that is not saved.
  const failed = error && (!entry || (gone && !previewed));

  useRevealOnReturn(folder);

  // Most addresses are folders, so the listing starts while the answer to that is on its way.
  useEffect(() => {
    if (!entry && !error) void queryClient.prefetchInfiniteQuery(listingQuery(source));
  });

  const hrefOf: Place["hrefOf"] = (target, type = "directory") => {
    const { at, sort, order, layout } = view;
    return urls.files(volume, target, type === "directory" ? { at, sort, order, layout } : view);
  };
  const place: Place = {
    volume,
    folder,
    previewed,
    view,
    writable: editor && view.at === undefined && !failed,
    hrefOf,
    open(target, options) {
      rememberEntry(volume.id, target, view.at);
      navigate(hrefOf(target.path, target.type), options);
    },
    openFolder: (target) => navigate(hrefOf(target)),
    closePreview: () => navigate(urls.files(volume, folder, { ...view, preview: undefined })),
    followPreview(moved) {
      // The user may have gone on while the move was under way.
      if (parseAddress(currentHref().replace(/\?.*/, "")).path !== path) return;
      if (parentPath(moved.path) === folder) place.open(moved, { replace: true });
      else place.closePreview();
    },
    show: (changes) => navigate(urls.files(volume, path, { ...view, ...changes }), { replace: true }),
  };

  return (
    <PlaceContext value={place}>
      <PageTitle parts={[visibleName(baseName(path)), volumeName(volume)]} />
      {view.at !== undefined && <CommitBanner at={view.at} entry={failed ? undefined : entry} />}
      <Toolbar />
      {failed ? (
        <PathError error={error} onRetry={refetch} />
      ) : entry || path === "" ? (
        <FolderView key={`${source.at}/${source.path}`} source={source} previewGone={gone} />
      ) : (
        <SkeletonRows />
      )}
      {place.writable && <DropZone volume={volume} path={folder} />}
    </PlaceContext>
  );
}
