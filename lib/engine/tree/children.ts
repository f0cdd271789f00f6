import { type RawBuilder, sql } from "kysely";
import { compareNames } from "../../core/paths.ts";
import { LIVE } from "../../store/schema/volumes.ts";
import { type Directory, isDirectory, type Row } from "./rows.ts";
import { entryColumns } from "./subtree.ts";
import type { View } from "./view.ts";

/** Directories come first either way; names break ties. */
export interface Order {
  sort: "name" | "size" | "mtime";
  descending: boolean;
}

export const BY_NAME: Order = { sort: "name", descending: false };

export function rankOf(row: Row): number {
  return isDirectory(row) ? 0 : 1;
}

export function comparerFor({ sort, descending }: Order): (left: Row, right: Row) => number {
  const sign = descending ? -1 : 1;
  return (left, right) =>
    rankOf(left) - rankOf(right) ||
    sign * ((sort === "name" ? 0 : left[sort] - right[sort]) || compareNames(left.name, right.name));
}

export type SortColumn = Order["sort"] | "parent";

export function sortColumns({ sort }: Order): SortColumn[] {
  return sort === "name" ? ["name"] : [sort, "name"];
}

export function orderClause(columns: SortColumn[], { descending }: Order): RawBuilder<unknown> {
  return sql.raw(columns.map((column) => `${column} ${descending ? "desc" : "asc"}`).join(", "));
}

export function comesAfter(row: Row, columns: SortColumn[], { descending }: Order): RawBuilder<boolean> {
  const own = sql.raw(`(${columns.map((column) => `e.${column}`).join(", ")}) ${descending ? "<" : ">"}`);
  return sql`${own} (${sql.join(columns.map((column) => row[column]))})`;
}

export interface ChildrenPage {
  order: Order;
  limit: number;
  after?: Row | undefined;
  offset?: number | undefined;
}

/** One page of a directory. Without `offset`, it costs the same wherever it lies and whatever the directory holds. */
export async function pageOfChildren(view: View, directory: Directory, page: ChildrenPage): Promise<Row[]> {
  const { order, limit, after } = page;
  let rows: Row[] = [];
  let offset = page.offset ?? 0;
  for (const [rank, count] of [directory.subdirectories, directory.children - directory.subdirectories].entries()) {
    if (rows.length < limit && offset < count && (!after || rankOf(after) <= rank)) {
      const rest = {
        order,
        limit: limit - rows.length,
        offset,
        after: after && rankOf(after) === rank ? after : undefined,
      };
      rows = rows.concat(await pageOfRank(view, directory, rank, rest));
    }
    offset = Math.max(0, offset - count);
  }
  return rows;
}

/** Live rows come in order from an index. Rows ended since the commit are as few as the changes, and are merged in. */
async function pageOfRank(view: View, directory: Directory, rank: number, page: ChildrenPage): Promise<Row[]> {
  const { order, limit, after, offset = 0 } = page;
  const columns = sortColumns(order);
  const rowsOf = (index: string, died: RawBuilder<unknown>) => sql`
    select ${entryColumns} from ${view.dialect.indexed("entries", "e", index)}
    where e.volume = ${view.volume.key} and e.parent = ${directory.node} and e.rank = ${rank} and ${died}
    and e.born <= ${view.at} ${after ? sql`and ${comesAfter(after, columns, order)}` : sql``}`;
  const live = rowsOf(`entries_by_${order.sort}`, sql`e.died = ${sql.lit(LIVE)}`);
  const query = sql<Row>`
    ${view.dialect.orderedArm(live, orderClause(columns, order), offset + limit)}
    union all
    ${rowsOf("entries_by_name", sql`e.died > ${view.at} and e.died < ${sql.lit(LIVE)}`)}
    order by ${orderClause(columns, order)} limit ${limit} offset ${offset}`;
  return (await query.execute(offset > 0 || view.at < view.volume.head ? view.scan : view.read)).rows;
}
