import { PreconditionFailedError } from "../../../core/errors.ts";
import { quoted } from "../../../core/format.ts";
import { parsePath, ROOT, type VolumePath } from "../../../core/paths.ts";
import type { OperationOf } from "../../../core/wire/commits.ts";
import { take } from "../../cursors.ts";
import { changes } from "../../history/changes.ts";
import { checkRetained } from "../../history/retention.ts";
import { findRow, pathNotFound } from "../../tree/lookup.ts";
import { isDirectory, looksSame, type Row } from "../../tree/rows.ts";
import type { View } from "../../tree/view.ts";
import { placeClone } from "../clone.ts";
import type { Draft } from "../draft.ts";
import { checkWritable } from "../guards.ts";

const CHANGES_PER_FLUSH = 2000;

function viewOf(draft: Draft, at: number): View {
  checkRetained(draft.volume, at);
  return { ...draft.view, at };
}

/** Makes one path hold what it did in `view`. Where both are directories, their contents are left to the caller. */
async function bringBack(draft: Draft, view: View, path: VolumePath, row: Row | undefined): Promise<void> {
  const current = await draft.get(path);
  if (!row) await draft.remove(path);
  else if (isDirectory(current) && isDirectory(row)) await draft.set(path, { ...current, mode: row.mode });
  else await placeClone(draft, path, { view, row, keepLinks: true });
  if (current && row && !(isDirectory(current) && isDirectory(row))) draft.journal.replaced.add(path);
  if (draft.revision % CHANGES_PER_FLUSH === 0) await draft.flush();
}

/** Makes a path exactly what it was. Only what differs is written. */
export async function restore(draft: Draft, operation: OperationOf<"restore">): Promise<void> {
  const path = parsePath(operation.path);
  const past = viewOf(draft, operation.at);
  const row = await findRow(past, path);
  if (!row) throw pathNotFound(path, past.at);
  await checkWritable(draft, path, row.type, operation);

  await draft.flush();
  const { revision } = draft;
  const top = { path, before: await findRow(draft.view, path), after: row };
  for await (const change of changes(draft.view, past, top, { shallow: true })) {
    await bringBack(draft, past, change.path, change.after);
  }
  if (draft.revision > revision) draft.journal.record({ action: "restored", path });
}

/** Undoes what one commit changed, provided that nobody has changed those paths since. */
export async function revert(draft: Draft, { commit }: OperationOf<"revert">): Promise<void> {
  const [after, before] = [viewOf(draft, commit), viewOf(draft, commit - 1)];
  const top = { path: ROOT, before: await findRow(before, ROOT), after: await findRow(after, ROOT) };
  await draft.flush();
  for await (const change of changes(before, after, top, { shallow: true })) {
    const { path } = change;
    const modeOnly = isDirectory(change.before) && isDirectory(change.after);
    const holds = (view: View, row: Row | undefined) => stillHolds(draft, view, path, row, { deep: !modeOnly });
    if (await holds(before, change.before)) continue;
    if (!(await holds(after, change.after))) {
      throw new PreconditionFailedError(
        `${quoted(path || "/")} has changed since commit ${commit}, so that cannot be undone.`,
        {
          hint: "Restore what you need from the history instead.",
          path,
        },
      );
    }
    await bringBack(draft, before, path, change.before);
    draft.journal.record({ action: change.before ? "restored" : "removed", path });
  }
}

async function stillHolds(
  draft: Draft,
  view: View,
  path: VolumePath,
  row: Row | undefined,
  { deep }: { deep: boolean },
) {
  const current = await draft.get(path);
  if (!current || !row) return !current && !row;
  if (!looksSame(current, row)) return false;
  if (!deep || !isDirectory(row) || (current.node === row.node && current.born === row.born)) return true;
  const pair = { path, before: row, after: await findRow(draft.view, path) };
  return (await take(changes(view, draft.view, pair, { shallow: true }), 1)).length === 0;
}
