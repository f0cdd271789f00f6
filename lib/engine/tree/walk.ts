import { joinPath, type VolumePath } from "../../core/paths.ts";
import { BY_NAME, comparerFor, type Order, pageOfChildren } from "./children.ts";
import { type Directory, isDirectory, type Located, type Row } from "./rows.ts";
import { loadSubtree } from "./subtree.ts";
import type { View } from "./view.ts";

export interface WalkOptions {
  order?: Order;
  /** Resumes behind this entry: the rows from the directory's child down to it. */
  after?: Row[];
  /** Whether to go into a directory. */
  enter?: (path: VolumePath) => boolean;
}

const BATCH = 1000;

/** Everything below a directory, depth first, each directory before its contents, in batches of any size. */
export async function* walk(
  view: View,
  directory: Directory,
  path: VolumePath,
  options: WalkOptions = {},
): AsyncGenerator<Located[]> {
  const { order = BY_NAME, after: [resumed, ...deeper] = [], enter = () => true } = options;
  if (directory.children === 0) return;
  if (!resumed && directory.subdirectories > 0 && directory.descendants <= BATCH) {
    yield flatten(await loadSubtree(view, directory), directory.node, path, { order, enter });
    return;
  }

  const descend = (row: Row, after: Row[] = []) =>
    isDirectory(row) && enter(joinPath(path, row.name))
      ? walk(view, row, joinPath(path, row.name), { order, enter, after })
      : undefined;
  if (resumed) yield* descend(resumed, deeper) ?? [];
  for (let after = resumed, more = true; more; more = after !== undefined) {
    const rows = await pageOfChildren(view, directory, { order, after, limit: BATCH });
    let batch: Located[] = [];
    for (const row of rows) {
      batch.push({ path: joinPath(path, row.name), row });
      const below = descend(row);
      if (!below) continue;
      yield batch;
      batch = [];
      yield* below;
    }
    yield batch;
    after = rows[BATCH - 1];
  }
}

function flatten(
  byParent: Map<number, Row[]>,
  top: number,
  topPath: VolumePath,
  { order, enter }: Required<Omit<WalkOptions, "after">>,
): Located[] {
  const compare = comparerFor(order);
  const all: Located[] = [];
  const visit = (node: number, parent: VolumePath) => {
    for (const row of byParent.get(node)?.sort(compare) ?? []) {
      const path = joinPath(parent, row.name);
      all.push({ path, row });
      if (isDirectory(row) && enter(path)) visit(row.node, path);
    }
  };
  visit(top, topPath);
  return all;
}
