import { sql } from "kysely";
import { foldForSearch, joinPath, type VolumePath } from "../../core/paths.ts";
import { comesAfter, type Order, orderClause, rankOf, sortColumns } from "./children.ts";
import type { Directory, Located, Row } from "./rows.ts";
import { directoriesBelow, entryColumns, visibleIn } from "./subtree.ts";
import type { View } from "./view.ts";

export interface Search {
  text: string;
  recursive: boolean;
  order: Order;
  limit: number;
  after: Row | undefined;
}

/** The entries in or below a directory whose names hold some text, in one order across all directories. */
export async function searchNames(
  view: View,
  directory: Directory,
  path: VolumePath,
  search: Search,
): Promise<Located[]> {
  const { order, after } = search;
  const columns = [...sortColumns(order), "parent" as const];
  const directories = search.recursive
    ? directoriesBelow(view, directory.node)
    : sql`directories (node, path) as (select cast(${directory.node} as bigint), '')`;
  const resume = after
    ? sql`and (e.rank > ${rankOf(after)} or (e.rank = ${rankOf(after)} and ${comesAfter(after, columns, order)}))`
    : sql``;
  const isMatch = sql`e.parent = d.node and ${visibleIn(view)}
    and ${view.dialect.contains(sql`coalesce(e.folded, e.name)`, foldForSearch(search.text))} ${resume}`;
  const { rows } = await sql<Row & { folder: string }>`
    with recursive ${directories}
    select ${entryColumns}, d.path as folder
    from directories d ${view.dialect.lookUp("entries", "e", isMatch, "entries_by_name")}
    order by e.rank, ${orderClause(columns, order)} limit ${search.limit}`.execute(view.scan);
  return rows.map((row) => ({ path: joinPath(path, row.folder + row.name), row }));
}
