import { sql } from "kysely";
import { chunked, sumOf } from "../../core/collections.ts";
import { LIMITS } from "../../core/limits.ts";
import { sleep } from "../../core/time.ts";
import { addPack, indexOrDiscard } from "../content/block-index.ts";
import { type BlockLocation, blocksInPacks, readSound, setDamaged, windowsOf } from "../content/block-reader.ts";
import { newPack } from "../content/pack-writer.ts";
import type { Engine } from "../engine.ts";
import { type Volume, writeVolume } from "../volumes/volume.ts";

export interface PackUse {
  id: number;
  size: number;
  /** The bytes of it that the index points to. */
  live: number;
}

/** The packs that hold any dead bytes, or nothing at all. */
export async function packsWithWaste({ db }: Engine, volume: Volume): Promise<PackUse[]> {
  const { rows } = await sql<PackUse>`
    select id, size, live from (
      select p.id, p.size, (select cast(coalesce(sum(b.size), 0) as bigint) from blocks b where b.pack = p.id) as live
      from packs p where p.volume = ${volume.key} and p.condemned = 0) p
    where live < size or live = 0 order by id`.execute(db.scan);
  return rows;
}

/** Rewriting only packs that are mostly dead bounds the bytes copied by the bytes freed. */
export function worthRewriting({ live, size }: PackUse): boolean {
  return live > 0 && live * 2 < size;
}

/** Copies the live blocks of these packs into new ones. Gives the bytes written and the blocks found damaged. */
export async function rewritePacks(engine: Engine, volume: Volume, packs: PackUse[]) {
  let [written, damaged] = [0, 0];
  const groups = windowsOf(
    packs.map(({ id, live }) => ({ id, size: live })),
    LIMITS.transferBytes,
  );
  for (const group of groups) {
    const blocks = await blocksInPacks(
      engine,
      group.map((pack) => pack.id),
    );
    const outcome = await moveBlocks(engine, volume, blocks);
    written += outcome.written;
    damaged += outcome.damaged;
  }
  return { written, damaged };
}

async function moveBlocks(engine: Engine, volume: Volume, blocks: BlockLocation[]) {
  const pack = newPack(engine, volume);
  const unread: BlockLocation[] = [];
  async function* bytes(): AsyncGenerator<Uint8Array> {
    for (const window of windowsOf(blocks)) {
      const sound = await readSound(engine, window);
      const moved: Buffer[] = [];
      for (const block of window) {
        const own = sound.get(block.hash);
        if (!own) {
          unread.push(block);
          continue;
        }
        pack.blocks.push({ hash: block.hash, size: block.size, crc: block.crc, start: pack.size });
        pack.size += block.size;
        moved.push(own);
      }
      yield Buffer.concat(moved);
    }
  }
  await engine.packs.write(pack.key, bytes());

  const { dialect } = engine.db;
  await indexOrDiscard(engine, pack, () =>
    writeVolume(engine, volume, async (tx) => {
      const id = await addPack(engine, tx, volume, pack);
      // A block that was dropped meanwhile must not come back.
      const stillHere = tx.selectFrom("blocks").selectAll().where("volume", "=", volume.key);
      const starts = new Map(pack.blocks.map((block) => [block.hash, block.start]));
      const rows = await stillHere.where("hash", "in", dialect.list([...starts.keys()])).execute();
      const moved = rows.map((row) => ({ ...row, pack: id, start: starts.get(row.hash) }));
      const onConflict =
        "on conflict (volume, hash) do update set pack = excluded.pack, start = excluded.start, damaged = 0";
      await dialect.insertMany(tx, "blocks", moved, onConflict);
    }),
  );
  await setDamaged(engine, volume, unread, true);
  return { written: pack.size, damaged: unread.length };
}

/** Marks the packs that hold no live block, and removes their bytes once reads under way have had time to end. */
export async function removeDeadPacks(engine: Engine, volume: Volume): Promise<{ packs: number; bytes: number }> {
  const { db } = engine;
  // No block can come to point at a pack once it is dead, so this needs no second look under the lock.
  const dead = (await packsWithWaste(engine, volume)).filter((pack) => pack.live === 0);
  const ids = (packs: { id: number }[]) => db.dialect.list(packs.map((pack) => pack.id));
  for (const some of chunked(dead, LIMITS.batchItems)) {
    await writeVolume(engine, volume, (tx) =>
      tx.updateTable("packs").set({ condemned: 1 }).where("id", "in", ids(some)).execute(),
    );
  }

  const ofVolume = db.scan.selectFrom("packs").selectAll().where("volume", "=", volume.key);
  const condemned = await ofVolume.where("condemned", "=", 1).execute();
  if (condemned.length > 0) await sleep(engine.settings.readerDelayMilliseconds);
  for (const some of chunked(condemned, LIMITS.batchItems)) {
    await engine.packs.remove(some.map((pack) => pack.key));
    await db.write(volume.id, (tx) => tx.deleteFrom("packs").where("id", "in", ids(some)).execute());
  }
  return { packs: condemned.length, bytes: sumOf(condemned, (pack) => pack.size) };
}
