import { numberedName } from "@/lib/client/upload/numbered-name.ts";
import { joinPath, parentPath } from "@/lib/core/paths.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { lookUp } from "./change.ts";
import { askAboutConflicts, type Conflict, canReplace } from "./conflict-dialog.tsx";

/** One entry of a move or a copy. */
export interface Step {
  entry: Entry;
  to: string;
  /** What the user has agreed to replace: that version, and no later one. */
  replacing?: Entry;
}

/** Gives each step the first name of the form "a (2).txt" that is free. */
async function renumber(volume: VolumeInfo, steps: Step[], taken: Set<string>): Promise<Step[]> {
  const named: Step[] = [];
  let waiting = steps;
  for (let number = 2; waiting.length > 0; number++) {
    const paths = waiting.map(({ entry, to }) => {
      const type = entry.type === "directory" ? "folder" : "file";
      return joinPath(parentPath(to), numberedName({ origin: to, type }, number));
    });
    const existing = await lookUp(volume, paths);
    waiting = waiting.filter(({ entry }, index) => {
      const to = paths[index] ?? "";
      if (existing[index] || taken.has(to)) return true;
      taken.add(to);
      named.push({ entry, to });
      return false;
    });
  }
  return named;
}

/**
 * The steps to take once the user has chosen what to do about names that are taken; nothing if they cancel.
 * If no name turns out to be taken, `refusal` had another cause and is thrown.
 */
export async function settleConflicts(volume: VolumeInfo, steps: Step[], refusal?: Error): Promise<Step[] | undefined> {
  const existing = await lookUp(
    volume,
    steps.map(({ to }) => to),
  );
  const clear: Step[] = [];
  const conflicts: Conflict[] = [];
  // Copies beside their originals, and namesakes from several folders, need no question.
  const twins: Step[] = [];
  const taken = new Set<string>();
  for (const [index, { entry, to }] of steps.entries()) {
    const there = existing[index];
    if (entry.path === to || taken.has(to)) twins.push({ entry, to });
    else if (there) conflicts.push({ entry, existing: there });
    else clear.push({ entry, to });
    taken.add(to);
  }
  if (refusal && clear.length === steps.length) throw refusal;

  const choice = conflicts.length > 0 ? await askAboutConflicts(volume, conflicts, steps.length > 1) : "skip";
  if (!choice) return undefined;
  for (const conflict of conflicts) {
    const step = { entry: conflict.entry, to: conflict.existing.path };
    if (choice === "keep-both") twins.push(step);
    else if (choice === "replace" && canReplace(conflict)) clear.push({ ...step, replacing: conflict.existing });
  }
  return [...clear, ...(await renumber(volume, twins, taken))];
}
