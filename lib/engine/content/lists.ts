import { createHash } from "node:crypto";
import { sql } from "kysely";
import { DataCorruptError } from "../../core/errors.ts";
import type { BlockRef } from "../../core/wire/entries.ts";
import type { Dialect, Queries } from "../../store/database.ts";
import type { State } from "../tree/rows.ts";
import type { View } from "../tree/view.ts";
import type { Volume } from "../volumes/volume.ts";

// A file of one block names it in its etag. A longer one is the first `size` bytes of a list of extents, and lists
// only ever grow at the end, so the versions of a file that is appended to share one.

export interface Extent extends BlockRef {
  start: number;
}

const BATCH = 1000;

export function contentEtag(blocks: readonly BlockRef[]): string {
  if (blocks.length === 1 && blocks[0]) return blocks[0].hash;
  const digest = createHash("sha256");
  for (const { hash } of blocks) digest.update(hash);
  return blocks.length === 0 ? digest.digest("hex") : `${digest.digest("hex")}-${blocks.length}`;
}

export function blockCount({ type, size, etag }: State): number {
  return type !== "file" || size === 0 ? 0 : Number(etag?.split("-")[1] ?? 1);
}

/** The extents of a file that overlap a range of it, in batches. */
export async function* extentsOf(view: View, file: State, start = 0, end = file.size): AsyncGenerator<Extent[]> {
  if (start >= end || file.etag === null) return;
  if (file.list === null) {
    yield [{ hash: file.etag, size: file.size, start: 0 }];
    return;
  }
  const inList = sql`volume = ${view.volume.key} and list = ${file.list}`;
  for (let position = start; position < end; ) {
    const { rows } = await sql<Extent>`
      select hash, size, start from extents where ${inList} and start < ${end}
      and start >= (select max(start) from extents where ${inList} and start <= ${position})
      order by start limit ${BATCH}`.execute(view.read);
    const from = position;
    for (const [index, extent] of rows.entries()) {
      if (index === 0 ? extent.start + extent.size <= position : extent.start !== position) throw brokenList();
      position = extent.start + extent.size;
    }
    if (position === from) throw brokenList();
    yield rows;
  }
}

function brokenList(): Error {
  return new DataCorruptError("The file's list of blocks is incomplete.", { hint: "An admin can run `tome check`." });
}

export async function blocksOf(view: View, file: State): Promise<BlockRef[]> {
  const blocks: BlockRef[] = [];
  for await (const extents of extentsOf(view, file)) for (const { hash, size } of extents) blocks.push({ hash, size });
  return blocks;
}

/** Cuts each list down to what its longest remaining file uses. */
export async function trimLists(dialect: Dialect, tx: Queries, { key }: Volume, lists: number[]): Promise<void> {
  if (lists.length === 0) return;
  const isUnused = sql`x.volume = ${key} and x.list = l.value and x.start >=
    coalesce((select max(e.size) from ${dialect.indexed("entries", "e", "entries_by_list")}
      where e.volume = ${key} and e.list = l.value), 0)`;
  await sql`
    delete from extents where (volume, list, start) in (
      select x.volume, x.list, x.start from ${dialect.list(lists)} l ${dialect.lookUp("extents", "x", isUnused)})`.execute(
    tx,
  );
}
