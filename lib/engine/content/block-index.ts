import { sql } from "kysely";
import { sumOf } from "../../core/collections.ts";
import { UnavailableError } from "../../core/errors.ts";
import { DAY } from "../../core/time.ts";
import type { Queries } from "../../store/database.ts";
import { prepared } from "../../store/prepared.ts";
import { isRefusal } from "../commits/guards.ts";
import type { Engine } from "../engine.ts";
import { type Volume, writeVolume } from "../volumes/volume.ts";
import type { NewPack, PackedBlock } from "./pack-writer.ts";

// A block's `claims` counts the writers that were told it is here and have not committed it since. While there are
// any, collection leaves the block alone for the grace period after `touchedAt`.

// The newest copy wins, which is what heals a block that is damaged without anyone knowing.
const REPLACE_COPY = `on conflict (volume, hash) do update set
  pack = excluded.pack, start = excluded.start, crc = excluded.crc, damaged = 0,
  "touchedAt" = excluded."touchedAt", claims = blocks.claims + 1`;

const insertPack = prepared((tx, pack: { volume: number; key: string; size: number }) =>
  tx.insertInto("packs").values({ volume: pack.volume, key: pack.key, size: pack.size }).returning("id"),
);

const addStored = prepared((tx, { volume, bytes }: { volume: number; bytes: number }) =>
  tx
    .updateTable("volumes")
    .set({ storedBytes: sql`"storedBytes" + ${bytes}`, sweepDue: 1 })
    .where("key", "=", volume),
);

/** How old a pack that no row names must be before collection takes it for a stray. */
export const STRAY_MILLISECONDS = DAY;

export async function addPack({ db }: Engine, tx: Queries, volume: Volume, pack: NewPack): Promise<number> {
  const { key, size, startedAt } = pack;
  if (db.now() - startedAt > STRAY_MILLISECONDS / 2) {
    throw new UnavailableError("The request took so long that its bytes may have been collected.", {
      hint: "Send it again.",
    });
  }
  const [row] = await insertPack(tx, { volume: volume.key, key, size });
  if (!row) throw new Error("The database gave the new pack no id.");
  return row.id;
}

/** Makes a pack's blocks known. Call it under the volume's lock. */
export async function indexPack(engine: Engine, tx: Queries, volume: Volume, pack: NewPack): Promise<void> {
  const { db } = engine;
  const id = await addPack(engine, tx, volume, pack);
  const distinct = [...new Map(pack.blocks.map((block) => [block.hash, block])).values()];
  const { rows: known } = await sql<{ size: number }>`
    select size from blocks where volume = ${volume.key}
    and hash in ${db.dialect.list(distinct.map((block) => block.hash))}`.execute(tx);
  const touchedAt = db.now();
  const toRow = ({ hash, size, crc, start }: PackedBlock) => ({
    volume: volume.key,
    hash,
    size,
    crc,
    pack: id,
    start,
    touchedAt,
    claims: 1,
    sweep: 0,
    damaged: 0,
  });
  await db.dialect.insertMany(tx, "blocks", distinct.map(toRow), REPLACE_COPY);
  const sizeOf = (block: { size: number }) => block.size;
  await addStored(tx, { volume: volume.key, bytes: sumOf(distinct, sizeOf) - sumOf(known, sizeOf) });
}

/** Runs the write that indexes a pack, and takes the pack away again if that write was refused. */
export async function indexOrDiscard<Result>(
  engine: Engine,
  pack: NewPack,
  write: () => Promise<Result>,
): Promise<Result> {
  try {
    return await write();
  } catch (error) {
    // After any other failure the write may have gone through; if it did not, the pack is collected as a stray.
    if (isRefusal(error)) await engine.packs.remove([pack.key]).catch(engine.settings.onBackgroundError);
    throw error;
  }
}

export function storePack(engine: Engine, volume: Volume, pack: NewPack): Promise<void> {
  return indexOrDiscard(engine, pack, () => writeVolume(engine, volume, (tx) => indexPack(engine, tx, volume, pack)));
}

/** Which blocks a writer must send. The others get a new grace period, since the writer now counts on them. */
export async function missingBlocks(engine: Engine, volume: Volume, hashes: string[]): Promise<string[]> {
  const { db } = engine;
  const asked = [...new Set(hashes)];
  const sound = sql<boolean>`volume = ${volume.key} and damaged = 0 and hash in ${db.dialect.list(asked)}`;
  // New data is the usual case, and needs no write.
  if (!(await db.read.selectFrom("blocks").select("hash").where(sound).limit(1).executeTakeFirst())) return asked;
  const present = await writeVolume(engine, volume, (tx) =>
    tx
      .updateTable("blocks")
      .set({ touchedAt: db.now(), claims: sql`claims + 1` })
      .where(sound)
      .returning("hash")
      .execute(),
  );
  const here = new Set(present.map((block) => block.hash));
  return asked.filter((hash) => !here.has(hash));
}
