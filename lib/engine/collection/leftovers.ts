import { DAY } from "../../core/time.ts";
import { endStaging } from "../commits/stagings.ts";
import type { Engine } from "../engine.ts";
import { type Volume, writeVolume } from "../volumes/volume.ts";

/** How long a retry with the same Idempotency-Key is recognised. */
const RECEIPT_MILLISECONDS = DAY;

/** Drops the stagings and mounts that nobody has renewed for the grace period. */
export async function dropAbandonedLeases(engine: Engine, volume: Volume): Promise<void> {
  const cutoff = engine.db.now() - engine.settings.graceMilliseconds;
  await writeVolume(engine, volume, async (tx) => {
    await tx.deleteFrom("mounts").where("volume", "=", volume.key).where("expiresAt", "<=", cutoff).execute();
    const stagings = tx.selectFrom("stagings").select("id").where("volume", "=", volume.key);
    for (const { id } of await stagings.where("expiresAt", "<=", cutoff).execute()) await endStaging(tx, volume, id);
  });
}

export async function dropOldReceiptsAndPins({ db }: Engine): Promise<void> {
  await db.write("pins", async (tx) => {
    await tx
      .deleteFrom("receipts")
      .where("createdAt", "<", db.now() - RECEIPT_MILLISECONDS)
      .execute();
    await tx.deleteFrom("pins").where("expiresAt", "<", db.now()).execute();
  });
}
