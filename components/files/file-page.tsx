"use client";

import { useQuery } from "@tanstack/react-query";
import { useSearchParams } from "next/navigation";
import { api } from "@/components/api/client.ts";
import { keys } from "@/components/api/keys.ts";
import { useAddress, useNavigate } from "@/components/api/navigation.tsx";
import { parseFileView, urls } from "@/components/api/urls.ts";
import { useVolume } from "@/components/api/volumes.ts";
import { PreviewPane } from "@/components/previews/preview-pane.tsx";
import { PageTitle } from "@/components/ui/page.tsx";
import { DropZone } from "@/components/uploads/drop-zone.tsx";
import { UploadMenu } from "@/components/uploads/upload-menu.tsx";
import { parentPath } from "@/lib/core/paths.ts";

export function FilePage() {
  const volume = useVolume();
  const { path } = useAddress();
  const { at } = parseFileView(useSearchParams());
  const navigate = useNavigate();
  const { data } = useQuery({
    queryKey: keys.volume(volume.id, "entry", path, at),
    queryFn: () => api.volume(volume.id).stat(path, { at }),
  });
  const close = () => navigate(urls.files(volume, parentPath(path), { at }));
  return (
    <DropZone volume={volume} path={path}>
      <PageTitle parts={[path, volume.name]} />
      <UploadMenu volume={volume} path={path} />
      {data && data.entry.type !== "directory" && (
        <PreviewPane volume={volume} entry={data.entry} at={at} onClose={close} />
      )}
    </DropZone>
  );
}
