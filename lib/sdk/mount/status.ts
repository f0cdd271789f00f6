import type { MountDirectory } from "./directory.ts";
import type { MountStatus } from "./results.ts";
import { scanChanges } from "./scan.ts";

/** It asks the server nothing. */
export async function statusOf(
  directory: MountDirectory,
  state: Pick<MountStatus, "live" | "error">,
  signal?: AbortSignal,
) {
  const { written, removed, skipped } = await scanChanges(directory, { signal });
  const changes: MountStatus["changes"] = [
    ...removed.map(({ path }) => ({ path, change: "removed" as const })),
    ...written.map(({ path, known }) => ({ path, change: known ? ("modified" as const) : ("added" as const) })),
  ];
  changes.sort((left, right) => Number(left.path > right.path) - Number(left.path < right.path));
  const { path, volume, subPath, readOnly } = directory.header;
  return { path, volume, subPath, readOnly, commit: directory.ledger.base, changes, skipped, ...state };
}
