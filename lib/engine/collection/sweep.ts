import { type RawBuilder, sql } from "kysely";
import { chunked, sumOf } from "../../core/collections.ts";
import type { Queries } from "../../store/database.ts";
import { allFiles, unneededBlocks } from "../content/needed.ts";
import type { Engine } from "../engine.ts";
import { setVolume, type Volume, writeVolume } from "../volumes/volume.ts";

const BLOCKS_PER_SCAN = 100_000;
const BLOCKS_PER_WRITE = 2000;

/** Whether a writer may be counting on a block that no file uses. A purge spares only new blocks of live stagings. */
export async function awaitedByWriter(
  engine: Engine,
  queries: Queries,
  volume: Volume,
  purge = false,
): Promise<RawBuilder<boolean>> {
  const now = engine.db.now();
  const oldest = await queries
    .selectFrom("stagings")
    .select((column) => column.fn.min<number | null>("createdAt").as("createdAt"))
    .where("volume", "=", volume.key)
    .where("expiresAt", ">", now)
    .executeTakeFirst();
  const staged = sql`"touchedAt" >= ${oldest?.createdAt ?? Number.MAX_SAFE_INTEGER}`;
  if (purge) return sql`(sweep = 0 and ${staged})`;
  return sql`(${staged} or (claims > 0 and "touchedAt" > ${now - engine.settings.graceMilliseconds}))`;
}

/**
 * Drops the blocks that no row uses from the index. The search runs outside the lock; under it, a block is spared
 * if a commit has marked it since the search began, or a writer has asked for it.
 */
export async function sweepBlocks(
  engine: Engine,
  volume: Volume,
  purge: boolean,
): Promise<{ removed: number; spared: number }> {
  const { db } = engine;
  const sweep = await writeVolume(engine, volume, async (tx, current) => {
    await setVolume(tx, current, { sweep: current.sweep + 1 });
    return current.sweep + 1;
  });
  const condemn = (hashes: string[]) =>
    writeVolume(engine, volume, async (tx, current) => {
      const { rows } = await sql<{ size: number }>`
        delete from blocks where volume = ${volume.key} and hash in ${db.dialect.list(hashes)} and sweep <= ${sweep}
        and not ${await awaitedByWriter(engine, tx, volume, purge)} returning size`.execute(tx);
      await setVolume(tx, current, { storedBytes: current.storedBytes - sumOf(rows, (row) => row.size) });
      return rows.length;
    });

  let [found, removed] = [0, 0];
  for (let after: string | undefined = ""; after !== undefined; ) {
    const query: RawBuilder<{ hash: string }> = sql`
      with ${allFiles(db.dialect, volume)}, ${unneededBlocks(db.dialect, volume)}
      select hash from unneeded where hash > ${after} order by hash limit ${BLOCKS_PER_SCAN}`;
    const hashes: string[] = (await query.execute(db.scan)).rows.map((row) => row.hash);
    for (const some of chunked(hashes, BLOCKS_PER_WRITE)) removed += await condemn(some);
    found += hashes.length;
    after = hashes[BLOCKS_PER_SCAN - 1];
  }
  return { removed, spared: found - removed };
}
