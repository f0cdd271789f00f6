import { MINUTE } from "../../core/time.ts";
import type { Database } from "../../store/database.ts";
import { readMeta, writeMeta } from "../../store/meta.ts";

const LEASE_MILLISECONDS = 2 * MINUTE;

export async function isCollectionPaused(db: Database): Promise<boolean> {
  return Number((await readMeta(db.read, "collectionPausedUntil")) ?? 0) > db.now();
}

/** Keeps every server from collecting while `work` copies packs. The pause lapses if this process dies. */
export async function withCollectionPaused<Result>(db: Database, work: () => Promise<Result>): Promise<Result> {
  const setPause = (until: string | undefined) =>
    db.write("pause", (tx) => writeMeta(tx, "collectionPausedUntil", until));
  const renew = () => setPause(String(db.now() + LEASE_MILLISECONDS));
  await renew();
  const renewal = setInterval(() => renew().catch(() => {}), LEASE_MILLISECONDS / 4);
  try {
    return await work();
  } finally {
    clearInterval(renewal);
    await setPause(undefined);
  }
}
