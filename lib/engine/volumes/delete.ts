import { sql } from "kysely";
import { collect } from "../../core/collections.ts";
import { hasCode, VolumeInUseError } from "../../core/errors.ts";
import { formatCount, quoted } from "../../core/format.ts";
import type { Tables } from "../../store/database.ts";
import { withReserve } from "../collection/reserve.ts";
import { markScrubDue, scrubIfDue } from "../collection/scrub.ts";
import type { Actor, Engine } from "../engine.ts";
import { announce } from "../events.ts";
import { NO_VOLUME, saveReceipt } from "../receipts.ts";
import { LEASE_MILLISECONDS } from "./leases.ts";
import { liveMounts } from "./mounts.ts";
import { labelOf, setVolume, type Volume, writeVolume } from "./volume.ts";

/** The tables that hold a volume's rows, each with the columns that tell those rows apart. */
const VOLUME_ROWS = {
  entries: "id",
  extents: "volume, list, start",
  blocks: "volume, hash",
  packs: "id",
  commits: "volume, number",
  orphans: "volume, node",
  stagedPages: "volume, staging, page",
  stagings: "volume, id",
  mounts: "volume, id",
  pins: 'volume, "commit"',
  receipts: "key",
} satisfies Partial<Record<keyof Tables, string>>;

const ROWS_PER_WRITE = 2000;

/** Irreversible. Once the mark is stored the volume is gone, and a crash leaves the erasing to the next start. */
export async function deleteVolume(
  engine: Engine,
  actor: Actor,
  volume: Volume,
  { force = false } = {},
): Promise<void> {
  const mark = () =>
    writeVolume(engine, volume, async (tx, current) => {
      const mounts = force ? [] : await liveMounts(engine, current, tx);
      if (mounts[0]) {
        throw new VolumeInUseError(
          `The volume ${quoted(labelOf(current))} has ${formatCount(mounts.length, "live mount")}, such as ${quoted(mounts[0].path)} on ${quoted(mounts[0].host)}.`,
          { hint: "Close its mounts first, or force the deletion (--force)." },
        );
      }
      await setVolume(tx, current, { deleted: 1, name: null });
      const detail = { usedBytes: current.usedBytes, fileCount: current.fileCount };
      await actor.audit?.(tx, { action: "deleted", volume: current, detail });
      await saveReceipt(engine, tx, actor, NO_VOLUME, null);
    });
  await withReserve(engine, mark);
  announce(engine, "deleted", volume);
  await erase(engine, volume);
}

async function erase(engine: Engine, volume: Volume): Promise<void> {
  // Packs first: on a full disk, this makes the room that deleting rows needs.
  await engine.packs.remove((await collect(engine.packs.list(volume.id))).map((pack) => pack.key));
  for (const [table, identity] of Object.entries(VOLUME_ROWS)) {
    const rows = table === "entries" ? engine.db.dialect.indexed(table, "e", "entries_by_birth") : sql.table(table);
    const some = sql`select ${sql.raw(identity)} from ${rows} where volume = ${volume.key}`;
    const remove = sql`delete from ${sql.table(table)} where (${sql.raw(identity)}) in (${some} limit ${ROWS_PER_WRITE})`;
    let removed: number;
    do removed = Number((await engine.db.write(volume.id, (tx) => remove.execute(tx))).numAffectedRows);
    while (removed === ROWS_PER_WRITE);
  }
  await engine.db.write("scrub", async (tx) => {
    await tx.deleteFrom("volumes").where("key", "=", volume.key).execute();
    await markScrubDue(tx);
  });
  await scrubIfDue(engine, { thorough: false });
}

/** Finishes deletions that a crash interrupted. */
export async function finishDeletions(engine: Engine): Promise<void> {
  const marked = await engine.db.read.selectFrom("volumes").selectAll().where("deleted", "=", 1).execute();
  for (const volume of marked) await erase(engine, volume);
}

/** Deletes the ephemeral volumes whose heartbeat has lapsed. */
export async function deleteLapsedVolumes(engine: Engine): Promise<void> {
  const { db } = engine;
  // Nobody could renew a lease while the database was away.
  if (db.returnedAt !== undefined && db.now() < db.returnedAt + LEASE_MILLISECONDS) return;
  const lapsed = db.read.selectFrom("volumes").selectAll().where("deleted", "=", 0).where("expiresAt", "<", db.now());
  for (const volume of await lapsed.execute()) {
    const marked = await writeVolume(engine, volume, async (tx, current) => {
      if ((current.expiresAt ?? Number.POSITIVE_INFINITY) >= db.now()) return false;
      await setVolume(tx, current, { deleted: 1 });
      return true;
    }).catch((error) => {
      if (!hasCode(error, "VolumeNotFound")) throw error;
    });
    if (!marked) continue;
    announce(engine, "deleted", volume);
    await erase(engine, volume);
  }
}
