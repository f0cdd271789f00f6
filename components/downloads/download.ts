import { api } from "@/components/api/client.ts";
import { volumeName } from "@/components/api/volumes.ts";
import { visibleName } from "@/components/ui/name-parts.ts";
import { sumOf } from "@/lib/core/collections.ts";
import { formatBytes, formatCount } from "@/lib/core/format.ts";
import { LIMITS } from "@/lib/core/limits.ts";
import { baseName, isWithin, parentPath, relativePath } from "@/lib/core/paths.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

export type Downloadable = Pick<Entry, "path" | "type" | "size">;

function commonFolder(paths: string[]): string {
  let folder = parentPath(paths[0] ?? "");
  while (!paths.every((path) => isWithin(path, folder))) folder = parentPath(folder);
  return folder;
}

function save(href: string): void {
  Object.assign(document.createElement("a"), { href, download: "" }).click();
}

/** Saves a file as it is and anything else as a zip; above the browser limit, shows the CLI line instead. */
export async function download(volume: VolumeInfo, entries: Downloadable[], at?: number): Promise<void> {
  const paths = entries.map(({ path }) => path);
  const size = sumOf(entries, (entry) => entry.size);
  const only = entries.length === 1 ? entries[0] : undefined;
  if (size > LIMITS.browserDownloadBytes) {
    const subject = only
      ? `${visibleName(baseName(only.path)) || volumeName(volume)} is`
      : `These ${formatCount(entries.length, "item")} are`;
    const reason = `${subject} ${formatBytes(size)}, more than the 16 MB that the browser downloads. The CLI has no limit, and resumes if it is interrupted.`;
    await (await import("./cli-dialog.tsx")).showCliDownload({ volume, paths, at, reason });
    return;
  }
  const client = api.volume(volume.id);
  if (only?.type === "file") return save(client.fileUrl(only.path, { at, download: true }));
  if (only?.type === "directory") return save(client.zipUrl({ path: only.path, at }));
  const folder = commonFolder(paths);
  save(client.zipUrl({ path: folder, name: paths.map((path) => relativePath(path, folder)), at }));
}
