import { api } from "@/components/api/client.ts";
import { whileSignedIn } from "@/components/api/sign-in-again.ts";
import { volumeName } from "@/components/api/volumes.ts";
import { withModule } from "@/components/ui/load.ts";
import { visibleName } from "@/components/ui/name-parts.ts";
import { toastError } from "@/components/ui/toast.ts";
import { sumOf } from "@/lib/core/collections.ts";
import { formatBytes, formatCount, formatNumber } from "@/lib/core/format.ts";
import { LIMITS } from "@/lib/core/limits.ts";
import { baseName, isWithin, parentPath, relativePath } from "@/lib/core/paths.ts";
import { MINUTE } from "@/lib/core/time.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

/** Well within what proxies accept. */
const LONGEST_ADDRESS = 4000;
/** Each path takes a `tome get` line; past this many, their folder is offered instead. */
const MOST_COMMANDS = 100;

export type Downloadable = Pick<Entry, "path" | "type" | "size">;

function commonFolder(paths: string[]): string {
  let folder = parentPath(paths[0] ?? "");
  while (!paths.every((path) => isWithin(path, folder))) folder = parentPath(folder);
  return folder;
}

function save(href: string, name = ""): void {
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

async function saveZip(volume: VolumeInfo, paths: string[], at: number | undefined): Promise<void> {
  const client = api.volume(volume.id);
  const folder = commonFolder(paths);
  const request = { path: folder, names: paths.map((path) => relativePath(path, folder)), at };
  const address = client.zipUrl(request);
  if (address.length <= LONGEST_ADDRESS) return save(address);
  try {
    const href = URL.createObjectURL(new Blob([await whileSignedIn(() => client.readZip(request))]));
    save(href, `${baseName(folder) || volumeName(volume)}.zip`);
    setTimeout(() => URL.revokeObjectURL(href), MINUTE);
  } catch (error) {
    toastError(`Could not download ${formatCount(paths.length, "item")}`, error);
  }
}

/** Why the browser cannot download these, if it cannot. */
function obstacleTo(volume: VolumeInfo, entries: Downloadable[]): string | undefined {
  if (entries.length > LIMITS.batchItems)
    return `A zip takes at most ${formatNumber(LIMITS.batchItems)} selected items.`;
  const size = sumOf(entries, (entry) => entry.size);
  if (size <= LIMITS.browserDownloadBytes) return undefined;
  const name = visibleName(baseName(entries[0]?.path ?? "")) || volumeName(volume);
  const subject = entries.length === 1 ? `${name} is` : `These ${formatCount(entries.length, "item")} are`;
  return `${subject} ${formatBytes(size)}, more than the 16 MB that the browser downloads.`;
}

/** Saves a file as it is and anything else as a zip; above the browser's limit, shows the CLI line instead. */
export async function download(volume: VolumeInfo, entries: Downloadable[], at?: number): Promise<void> {
  const paths = entries.map(({ path }) => path);
  const only = entries.length === 1 ? entries[0] : undefined;
  const obstacle = obstacleTo(volume, entries);
  if (obstacle) {
    const offer =
      paths.length > MOST_COMMANDS
        ? { paths: [commonFolder(paths)], reason: `${obstacle} This line fetches the whole folder that holds them.` }
        : { paths, reason: `${obstacle} The CLI has no limit, and resumes if it is interrupted.` };
    await withModule(import("./cli-dialog.tsx"), (module) => module.showCliDownload({ volume, at, ...offer }));
  } else if (only?.type === "file") save(api.volume(volume.id).fileUrl(only.path, { at, download: true }));
  else if (only?.type === "directory") save(api.volume(volume.id).zipUrl({ path: only.path, at }));
  else if (paths.length > 0) await saveZip(volume, paths, at);
}
