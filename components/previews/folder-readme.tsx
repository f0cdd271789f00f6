import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

/** Shown under the folder's last row, in the same scrolling area. */
export function FolderReadme(_props: { volume: VolumeInfo; path: string; at?: number | undefined }) {
  return null;
}
