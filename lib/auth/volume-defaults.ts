import { DEFAULT_RETENTION_DAYS } from "../core/limits.ts";
import type { DefaultsChanges, VolumeDefaults } from "../core/wire/defaults.ts";
import type { Queries } from "../store/database.ts";
import { readMeta, writeMeta } from "../store/meta.ts";
import { record } from "./audit.ts";
import { type Auth, writeAccess } from "./auth.ts";
import type { Principal } from "./principal.ts";

/** What a new volume gets unless an admin who creates it says otherwise. */
export async function readVolumeDefaults(queries: Queries): Promise<VolumeDefaults> {
  const stored = await readMeta(queries, "volumeDefaults");
  return stored ? JSON.parse(stored) : { quotaMiB: null, retentionDays: DEFAULT_RETENTION_DAYS };
}

export function changeVolumeDefaults(auth: Auth, caller: Principal, changes: DefaultsChanges): Promise<VolumeDefaults> {
  return writeAccess(auth, async (tx) => {
    const current = await readVolumeDefaults(tx);
    const { quotaMiB = current.quotaMiB, retentionDays = current.retentionDays } = changes;
    const defaults = { quotaMiB: quotaMiB || null, retentionDays };
    await writeMeta(tx, "volumeDefaults", JSON.stringify(defaults));
    await record(auth, tx, caller, { action: "defaults.changed", detail: defaults });
    return defaults;
  });
}
