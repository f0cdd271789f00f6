import { type RawBuilder, sql } from "kysely";
import { compareNames, joinPath, type VolumePath } from "../../core/paths.ts";
import { isDirectory, looksSame, type Row } from "../tree/rows.ts";
import { entryColumns, visibleIn } from "../tree/subtree.ts";
import type { View } from "../tree/view.ts";

/** What one path holds in two views. */
export interface Pair {
  path: VolumePath;
  before: Row | undefined;
  after: Row | undefined;
}

export interface ChangeOptions {
  /** Resumes behind the path that has these names below the pair's. */
  resume?: string[] | undefined;
  /** Reports a directory that came or went, but not what it holds. */
  shallow?: boolean;
}

const BATCH = 2000;

/**
 * The differences at and below a path, by name, each directory before its contents. A directory whose row is the
 * same in both views is passed over, so the cost follows the changes and not the tree.
 */
export async function* changes(from: View, to: View, pair: Pair, options: ChangeOptions = {}): AsyncGenerator<Pair> {
  const { before, after } = pair;
  if (!before && !after) return;
  if (!options.resume && !(before && after && looksSame(before, after))) yield pair;
  if (isDirectory(before) && isDirectory(after)) {
    if (before.id === after.id) return;
  } else if (options.shallow || !(isDirectory(before) || isDirectory(after))) return;

  const [resumed = "", ...deeper] = options.resume ?? [];
  const sameNode = before?.node === after?.node;
  const left = children(from, before, sameNode ? to.at : undefined, resumed);
  const right = children(to, after, sameNode ? from.at : undefined, resumed);
  let [first, second] = [await next(left), await next(right)];
  for (let lowest = first ?? second; lowest; lowest = first ?? second) {
    const { name } = second && compareNames(second.name, lowest.name) < 0 ? second : lowest;
    const child = {
      path: joinPath(pair.path, name),
      before: first?.name === name ? first : undefined,
      after: second?.name === name ? second : undefined,
    };
    if (child.before) first = await next(left);
    if (child.after) second = await next(right);
    yield* changes(from, to, child, { ...options, resume: name === resumed ? deeper : undefined });
  }
}

async function next(rows: AsyncGenerator<Row, undefined>): Promise<Row | undefined> {
  return (await rows.next()).value;
}

/** A directory's rows from `start` on, by name; with `absentAt`, only those which that commit does not show. */
async function* children(
  view: View,
  directory: Row | undefined,
  absentAt: number | undefined,
  start: string,
): AsyncGenerator<Row, undefined> {
  if (!isDirectory(directory) || directory.children === 0) return;
  const [index, only]: [string, RawBuilder<unknown>] =
    absentAt === undefined
      ? ["entries_by_path", sql``]
      : absentAt > view.at
        ? ["entries_by_name", sql`and e.died <= ${absentAt}`]
        : ["entries_by_birth", sql`and e.born > ${absentAt}`];
  for (let bound = sql`>= ${start}`; ; ) {
    const { rows } = await sql<Row>`
      select ${entryColumns} from ${view.dialect.indexed("entries", "e", index)}
      where e.parent = ${directory.node} and ${visibleIn(view)} ${only} and e.name ${bound}
      order by e.name limit ${BATCH}`.execute(view.scan);
    yield* rows;
    const last = rows[BATCH - 1];
    if (!last) return;
    bound = sql`> ${last.name}`;
  }
}
