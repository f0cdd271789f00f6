import { type RawBuilder, sql } from "kysely";
import type { Dialect } from "../../store/database.ts";
import { ROOT_NODE } from "../tree/rows.ts";
import type { Volume } from "../volumes/volume.ts";

// Parts of a `with recursive` clause. Each of the first two defines `files`; `unneededBlocks` reads it.

/** Every file row of the volume, in history or at the head. */
export function allFiles(dialect: Dialect, volume: Volume): RawBuilder<unknown> {
  return sql`files as (
    select etag, list, size from ${dialect.indexed("entries", "e", "entries_by_birth")}
    where volume = ${volume.key} and type = 'file' and size > 0)`;
}

/** The file rows that the root reaches through rows `e` that meet a condition. */
export function reachableFiles(dialect: Dialect, volume: Volume, condition: RawBuilder<boolean>): RawBuilder<unknown> {
  const children = (index: string, kind: RawBuilder<unknown>) =>
    dialect.lookUp(
      "entries",
      "e",
      sql`e.volume = ${volume.key} and e.parent = n.node and ${condition} and ${kind}`,
      index,
    );
  return sql`
    nodes (node) as (
      select cast(${ROOT_NODE} as bigint)
      union select e.node from nodes n ${children("entries_directories", sql`e.node is not null`)}),
    files as (select e.etag, e.list, e.size from nodes n ${children("entries_by_name", sql`e.type = 'file' and e.size > 0`)})`;
}

/** Defines `unneeded (hash)`: the volume's blocks that none of `files` uses. */
export function unneededBlocks(dialect: Dialect, volume: Volume): RawBuilder<unknown> {
  return sql`unneeded as (
    select hash from blocks where volume = ${volume.key}
    except select etag from files where list is null
    except select x.hash from (select list, max(size) as size from files where list is not null group by list) l
      ${dialect.lookUp("extents", "x", sql`x.volume = ${volume.key} and x.list = l.list and x.start < l.size`)})`;
}
