import { type RawBuilder, sql } from "kysely";
import { DAY } from "../../core/time.ts";
import type { Dialect, Queries } from "../../store/database.ts";
import { LIVE } from "../../store/schema/volumes.ts";
import { trimLists } from "../content/lists.ts";
import type { Engine } from "../engine.ts";
import { isRetained, keptCommits } from "../history/retention.ts";
import { noteOrphans } from "../tree/orphans.ts";
import { liveMounts } from "../volumes/mounts.ts";
import { setVolume, type Volume, writeVolume } from "../volumes/volume.ts";

const ROWS_PER_WRITE = 2000;

type Retained = Pick<Volume, "oldestCommit" | "keptCommits">;

/** What would be retained if history expired now. A commit's time counts from when the next one was made. */
export async function retainedNow(engine: Engine, queries: Queries, volume: Volume): Promise<Retained> {
  const firstRecent = await queries
    .selectFrom("commits")
    .select("number")
    .where("volume", "=", volume.key)
    .where("createdAt", ">", Math.floor(engine.db.now() - volume.retentionDays * DAY))
    .orderBy("number")
    .limit(1)
    .executeTakeFirst();
  const oldestCommit = Math.max(volume.oldestCommit, firstRecent ? firstRecent.number - 1 : volume.head);
  const mounted = (await liveMounts(engine, volume, queries)).map((mount) => mount.commit);
  const held = new Set([...mounted, ...(await engine.pins.commitsOf(queries, volume))]);
  const kept = [...held].filter((commit) => commit < oldestCommit && isRetained(volume, commit));
  return { oldestCommit, keptCommits: JSON.stringify(kept.sort((left, right) => left - right)) };
}

/** From here on, reads of other commits are refused, so their rows may go. */
export async function retainOnly(tx: Queries, volume: Volume, retained: Retained): Promise<void> {
  await setVolume(tx, volume, retained);
  await tx.deleteFrom("commits").where("volume", "=", volume.key).where("number", "<", retained.oldestCommit).execute();
}

/** Gives the number of commits that expired. */
export async function expireHistory(engine: Engine, volume: Volume): Promise<number> {
  const due = await retainedNow(engine, engine.db.read, volume);
  if (due.oldestCommit === volume.oldestCommit && due.keptCommits === volume.keptCommits) return 0;
  return writeVolume(engine, volume, async (tx, current) => {
    const retained = await retainedNow(engine, tx, current);
    await retainOnly(tx, current, retained);
    await setVolume(tx, current, { sweepDue: 1 });
    return retained.oldestCommit - current.oldestCommit;
  });
}

/** Whether no retained commit shows the row `e`. */
export function hasExpired(dialect: Dialect, volume: Volume): RawBuilder<boolean> {
  return sql`(e.died < ${sql.lit(LIVE)} and e.died <= ${volume.oldestCommit} and not exists (
    select 1 from ${dialect.list(keptCommits(volume))} k where k.value >= e.born and k.value < e.died))`;
}

/** Deletes expired rows, and then the contents of directories that have no row left, in short writes. */
export async function dropExpiredRows(engine: Engine, volume: Volume): Promise<void> {
  const { dialect } = engine.db;
  const expired = (current: Volume) => sql`
    select e.id from ${dialect.indexed("entries", "e", "entries_ended")}
    where e.volume = ${volume.key} and ${hasExpired(dialect, current)} limit ${ROWS_PER_WRITE}`;
  let dropped: number;
  do dropped = await writeVolume(engine, volume, (tx, current) => dropRows(dialect, tx, volume, expired(current)));
  while (dropped === ROWS_PER_WRITE);

  let more: boolean;
  do more = await writeVolume(engine, volume, (tx) => dropSomeOrphans(engine, tx, volume));
  while (more);
}

async function dropSomeOrphans(engine: Engine, tx: Queries, volume: Volume): Promise<boolean> {
  const { dialect } = engine.db;
  const inUse = [...engine.scaffolds].flatMap((scaffold) => (scaffold.volume === volume.key ? scaffold.base : []));
  const orphans = await tx
    .selectFrom("orphans")
    .select("node")
    .where("volume", "=", volume.key)
    .where("node", "not in", dialect.list([0, ...inUse]))
    .limit(500)
    .execute();
  if (orphans.length === 0) return false;
  const nodes = dialect.list(orphans.map((orphan) => orphan.node));
  const contents = sql`
    select id from ${dialect.indexed("entries", "e", "entries_by_path")}
    where volume = ${volume.key} and parent in ${nodes} limit ${ROWS_PER_WRITE}`;
  if ((await dropRows(dialect, tx, volume, contents)) < ROWS_PER_WRITE) {
    await tx.deleteFrom("orphans").where("volume", "=", volume.key).where("node", "in", nodes).execute();
  }
  return true;
}

async function dropRows(dialect: Dialect, tx: Queries, volume: Volume, ids: RawBuilder<unknown>): Promise<number> {
  const { rows } = await sql<{ node: number | null; list: number | null }>`
    delete from entries where id in (${ids}) returning node, list`.execute(tx);
  const distinct = (column: "node" | "list") => [...new Set(rows.flatMap((row) => row[column] ?? []))];
  await noteOrphans(dialect, tx, volume, distinct("node"));
  await trimLists(dialect, tx, volume, distinct("list"));
  return rows.length;
}
