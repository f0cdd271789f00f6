import { LimitExceededError } from "../../core/errors.ts";
import { formatNumber } from "../../core/format.ts";
import { LIMITS } from "../../core/limits.ts";
import { ROOT, type VolumePath } from "../../core/paths.ts";
import { isDirectory, type Row, type State, toRow } from "../tree/rows.ts";
import type { View } from "../tree/view.ts";
import { walk } from "../tree/walk.ts";
import type { Draft } from "./draft.ts";
import { checkReach } from "./guards.ts";

/** Places a copy of an entry and all below it. It writes rows, under fresh directory ids, and moves no bytes. */
export async function placeClone(
  draft: Draft,
  path: VolumePath,
  { view, row: source, keepLinks }: { view: View; row: Row; keepLinks: boolean },
): Promise<void> {
  await checkReach(view, source, path);
  draft.journal.copiedEntries += source.descendants;
  if (draft.journal.copiedEntries > LIMITS.copiedEntries) {
    throw new LimitExceededError(`One commit copies at most ${formatNumber(LIMITS.copiedEntries)} entries.`, {
      hint: "Copy or restore the directory in parts.",
      limit: LIMITS.copiedEntries,
    });
  }

  const nodes = new Map<number, number>();
  const nodeFor = (node: number) => nodes.get(node) ?? (nodes.set(node, draft.newId()).get(node) as number);
  const cloneOf = (row: Row): State => ({
    ...row,
    node: isDirectory(row) ? nodeFor(row.node) : null,
    link: keepLinks ? row.link : null,
  });
  await draft.set(path, cloneOf(source));
  if (!isDirectory(source)) return;

  const [volume, born] = [draft.volume.key, draft.commit];
  for await (const batch of walk(view, source, ROOT)) {
    const rows = batch.map(({ row }) =>
      toRow(cloneOf(row), { volume, parent: nodeFor(row.parent), name: row.name, born, placed: born }),
    );
    await view.dialect.insertMany(draft.tx, "entries", rows);
  }
}
