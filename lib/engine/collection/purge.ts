import { sql } from "kysely";
import type { CollectionReport } from "../../core/wire/maintenance.ts";
import type { Actor, Engine } from "../engine.ts";
import { announce } from "../events.ts";
import { setVolume, type Volume, writeVolume } from "../volumes/volume.ts";
import { retainOnly } from "./expire.ts";
import { reclaim } from "./reclaim.ts";
import { emptyReport } from "./report.ts";
import { withReserve } from "./reserve.ts";
import { markScrubDue, scrubIfDue } from "./scrub.ts";

/** Drops all history now, even what mounts and reads are holding, and erases its bytes and names. */
export async function purgeVolume(engine: Engine, actor: Actor, volume: Volume): Promise<CollectionReport> {
  const report = emptyReport();
  const dropHistory = () =>
    writeVolume(engine, volume, async (tx, current) => {
      await retainOnly(tx, current, { oldestCommit: current.head, keptCommits: "[]" });
      await setVolume(tx, current, { purgeDue: 1 });
      // These name paths that are now gone. Receipts stay, so that a late retry still applies once.
      await tx.updateTable("commits").set({ actions: "[]" }).where("volume", "=", volume.key).execute();
      await sql`update receipts set answer = ${JSON.stringify({ commit: current.head, replaced: [] })}
      where volume = ${volume.key} and answer like '{"commit":%'`.execute(tx);
      const commits = current.head - current.oldestCommit;
      await actor.audit?.(tx, { action: "purged", volume: current, detail: { commits } });
      return commits;
    });
  report.commitsExpired = await withReserve(engine, dropHistory);
  await finishPurge(engine, volume, report).finally(() => announce(engine, "updated", volume));
  return report;
}

export async function finishPurge(engine: Engine, volume: Volume, report: CollectionReport): Promise<void> {
  await reclaim(engine, volume, report, { purge: true });
  await engine.db.write("scrub", markScrubDue);
  await writeVolume(engine, volume, (tx, current) => setVolume(tx, current, { purgeDue: 0 }));
  await scrubIfDue(engine, { thorough: false });
}
