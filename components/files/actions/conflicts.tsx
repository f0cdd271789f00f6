import { lookupIn } from "@/components/api/look-up.ts";
import { ConflictDialog } from "@/components/conflicts/conflict-dialog.tsx";
import { showDialog } from "@/components/ui/show-dialog.tsx";
import { type Choice, type Conflict, freePaths } from "@/lib/client/conflicts.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

export type Op = "move" | "copy";

/** One entry of a move or a copy. */
export interface Step {
  entry: Entry;
  to: string;
  /** What the user has agreed to replace: that version, and no later one. */
  replacing?: Entry;
}

function ask(volume: VolumeInfo, op: Op, conflicts: Conflict<Entry>[], alone: boolean) {
  return showDialog<Choice[]>((close) => (
    <ConflictDialog
      volume={volume}
      action={op}
      conflicts={conflicts}
      factsOf={(entry) => entry}
      alone={alone}
      answer={close}
      onCancel={() => close()}
      onClose={() => close()}
    />
  ));
}

/**
 * The steps to take once the user has chosen what to do about names that are taken; nothing if they cancel.
 * If no name turns out to be taken, `refusal` had another cause and is thrown.
 */
export async function settleConflicts(
  volume: VolumeInfo,
  op: Op,
  steps: Step[],
  refusal?: Error,
): Promise<Step[] | undefined> {
  const lookup = lookupIn(volume.id);
  const existing = await lookup(steps.map(({ to }) => to));
  const clear: Step[] = [];
  const conflicts: Conflict<Entry>[] = [];
  // Copies beside their originals, and namesakes from several folders, need no question.
  const twins: Step[] = [];
  const taken = new Set<string>();
  for (const [index, { entry, to }] of steps.entries()) {
    const there = existing[index];
    if (entry.path === to || taken.has(to)) twins.push({ entry, to });
    else if (there) conflicts.push({ item: entry, existing: there });
    else clear.push({ entry, to });
    taken.add(to);
  }
  if (refusal && clear.length === steps.length) throw refusal;

  const choices = conflicts.length > 0 ? await ask(volume, op, conflicts, steps.length === 1) : [];
  if (!choices) return undefined;
  for (const [index, { item: entry, existing }] of conflicts.entries()) {
    if (choices[index] === "keep-both") twins.push({ entry, to: existing.path });
    else if (choices[index] === "replace") clear.push({ entry, to: existing.path, replacing: existing });
  }
  const wanted = twins.map(({ entry, to }) => ({ entry, path: to, type: entry.type }));
  return [...clear, ...Array.from(await freePaths(wanted, taken, lookup), ([{ entry }, to]) => ({ entry, to }))];
}
