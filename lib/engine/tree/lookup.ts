import { sql } from "kysely";
import { groupBy } from "../../core/collections.ts";
import { NotADirectoryError, PathNotFoundError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { baseName, joinPath, parentPath, ROOT, splitPath, type VolumePath } from "../../core/paths.ts";
import { prepared } from "../../store/prepared.ts";
import { allowsIndex } from "../../store/schema/volumes.ts";
import { isDirectory, ROOT_NODE, ROOT_PARENT, ROW_COLUMNS, type Row } from "./rows.ts";
import { entryColumns, visibleIn } from "./subtree.ts";
import type { View } from "./view.ts";

// Of a name's versions, only the first to end after a commit can be the one that the commit shows.
const firstEndingAfter = prepared((queries, args: { volume: number; parent: number; name: string; at: number }) =>
  queries
    .selectFrom("entries")
    .select(ROW_COLUMNS)
    .where(allowsIndex("entries_by_path"))
    .where("volume", "=", args.volume)
    .where("parent", "=", args.parent)
    .where("name", "=", args.name)
    .where("died", ">", args.at)
    .orderBy("died")
    .limit(sql.lit(1)),
);

export async function findChild({ read, volume, at }: View, parent: number, name: string): Promise<Row | undefined> {
  const [row] = await firstEndingAfter(read, { volume: volume.key, parent, name, at });
  return row && row.born <= at ? row : undefined;
}

export async function findChildren(view: View, parent: number, names: string[]): Promise<Row[]> {
  if (names.length === 1 && names[0] !== undefined) {
    const row = await findChild(view, parent, names[0]);
    return row ? [row] : [];
  }
  const isNamed = sql`e.parent = ${parent} and e.name = n.value and ${visibleIn(view)}`;
  const { rows } = await sql<Row>`
    select ${entryColumns} from ${view.dialect.list([...new Set(names)])} n
    ${view.dialect.lookUp("entries", "e", isNamed, "entries_by_path")}`.execute(view.read);
  return rows;
}

/** The rows along a path, from its first name on, as far as they exist. */
export async function findChain(view: View, path: VolumePath): Promise<Row[]> {
  const chain: Row[] = [];
  let parent: number | null = ROOT_NODE;
  for (const name of splitPath(path)) {
    const row: Row | undefined = parent === null ? undefined : await findChild(view, parent, name);
    if (!row) break;
    chain.push(row);
    parent = row.node;
  }
  return chain;
}

export async function findRow(view: View, path: VolumePath): Promise<Row | undefined> {
  if (path === ROOT) return findChild(view, ROOT_PARENT, "");
  return (await findChain(view, path))[splitPath(path).length - 1];
}

export function pathNotFound(path: string, at?: number): Error {
  const detail = at === undefined ? "does not exist" : `did not exist at commit ${at}`;
  return new PathNotFoundError(`${quoted(path)} ${detail}.`, { path });
}

export function notADirectory(path: string): Error {
  return new NotADirectoryError(`${quoted(path)} is not a directory.`, { path });
}

export async function requireRow(view: View, path: VolumePath): Promise<Row> {
  const row = await findRow(view, path);
  if (!row) throw pathNotFound(path, view.at < view.volume.head ? view.at : undefined);
  return row;
}

/** The paths and all the directories above them, the root left out, by depth. */
export function pathLevels(paths: Iterable<VolumePath>): VolumePath[][] {
  const all = new Set<VolumePath>();
  for (let path of paths) for (; path !== ROOT && !all.has(path); path = parentPath(path)) all.add(path);
  const levels = groupBy(all, (path) => splitPath(path).length);
  return [...levels].sort(([left], [right]) => left - right).map(([, level]) => level);
}

/** Many paths at once, with one query for each directory. */
export async function findRows(view: View, paths: VolumePath[]): Promise<Map<VolumePath, Row>> {
  const found = new Map([[ROOT, await requireRow(view, ROOT)]]);
  for (const level of pathLevels(paths)) {
    for (const [parent, siblings] of groupBy(level, parentPath)) {
      const directory = found.get(parent);
      if (!isDirectory(directory)) continue;
      for (const row of await findChildren(view, directory.node, siblings.map(baseName))) {
        found.set(joinPath(parent, row.name), row);
      }
    }
  }
  return found;
}

/** Where a directory is, or undefined if the root does not reach it. */
export async function pathOfNode(view: View, node: number): Promise<VolumePath | undefined> {
  if (node === ROOT_NODE) return ROOT;
  const { rows } = await sql<Row>`
    select ${entryColumns} from ${view.dialect.indexed("entries", "e", "entries_by_node")}
    where e.volume = ${view.volume.key} and e.node = ${node} and e.died > ${view.at}
    order by e.died limit 1`.execute(view.read);
  if (!rows[0] || rows[0].born > view.at) return undefined;
  const parent = await pathOfNode(view, rows[0].parent);
  return parent === undefined ? undefined : joinPath(parent, rows[0].name);
}
