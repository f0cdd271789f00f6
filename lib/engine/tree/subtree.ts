import { type RawBuilder, sql } from "kysely";
import { groupBy } from "../../core/collections.ts";
import { type Directory, ROW_COLUMNS, type Row } from "./rows.ts";
import type { View } from "./view.ts";

// In these fragments `e` is the entries table.

export const entryColumns = sql.raw(ROW_COLUMNS.map((column) => `e.${column}`).join(", "));

export function visibleIn({ volume, at }: View): RawBuilder<boolean> {
  return sql`e.volume = ${volume.key} and e.died > ${at} and e.born <= ${at}`;
}

/**
 * A recursive table `directories (node, path)` of one directory and all below it, with paths relative to it that
 * end in "/". Going down from a directory is what keeps the rows under removed ones out of sight.
 */
export function directoriesBelow(view: View, node: number): RawBuilder<unknown> {
  const isSubdirectory = sql`e.parent = d.node and e.node is not null and ${visibleIn(view)}`;
  return sql`directories (node, path) as (
    select cast(${node} as bigint), ${view.dialect.emptyText}
    union all
    select e.node, d.path || e.name || '/'
    from directories d ${view.dialect.lookUp("entries", "e", isSubdirectory, "entries_directories")})`;
}

/** Everything below a directory, by parent, in one query. For directories known to hold little. */
export async function loadSubtree(view: View, directory: Directory): Promise<Map<number, Row[]>> {
  const children = view.dialect.lookUp(
    "entries",
    "e",
    sql`e.parent = d.node and ${visibleIn(view)}`,
    "entries_by_name",
  );
  const { rows } = await sql<Row>`
    with recursive ${directoriesBelow(view, directory.node)}
    select ${entryColumns} from directories d ${children}`.execute(view.at < view.volume.head ? view.scan : view.read);
  return groupBy(rows, (row) => row.parent);
}
