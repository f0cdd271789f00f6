import { api } from "@/components/api/client.ts";
import { whileSignedIn } from "@/components/api/sign-in-again.ts";
import { volumeName } from "@/components/api/volumes.ts";
import { visibleName } from "@/components/ui/name-parts.ts";
import { commitOperations } from "@/lib/client/staging.ts";
import { baseName, parentPath } from "@/lib/core/paths.ts";
import type { CommitResult, Operation } from "@/lib/core/wire/commits.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { showAtOnce } from "../listing/pending.ts";

/** Hiding more rows than this would have the table fetch page after page, only to hide those too. */
const MOST_SHOWN_AT_ONCE = 1000;

/** Commits operations, and meanwhile shows the table's `rows` as they will be. */
export function commitChange(
  volume: VolumeInfo,
  operations: Operation[],
  rows: [path: string, renamed: string | null][] = [],
): Promise<CommitResult> {
  const change = { volumeId: volume.id, rows: new Map(rows.length > MOST_SHOWN_AT_ONCE ? [] : rows) };
  return showAtOnce(change, () => whileSignedIn(() => commitOperations(api.volume(volume.id), operations)));
}

/** A search can select a folder together with what is in it, which the folder's own operation already covers. */
export function outermost(entries: Entry[]): Entry[] {
  const paths = new Set(entries.map(({ path }) => path));
  return entries.filter(({ path }) => {
    let above = parentPath(path);
    while (above !== "" && !paths.has(above)) above = parentPath(above);
    return above === "";
  });
}

export function folderName(volume: VolumeInfo, path: string): string {
  return visibleName(baseName(path)) || volumeName(volume);
}
