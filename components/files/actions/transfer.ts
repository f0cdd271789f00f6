import { toastUndo } from "@/components/api/undo.ts";
import { drafts } from "@/components/previews/text/drafts.ts";
import { subjectOf, visibleName } from "@/components/ui/name-parts.ts";
import { toastError } from "@/components/ui/toast.ts";
import { hasCode } from "@/lib/core/errors.ts";
import { baseName, joinPath, parentPath } from "@/lib/core/paths.ts";
import type { Operation } from "@/lib/core/wire/commits.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { Place } from "../place.ts";
import { reveal } from "../reveal.ts";
import { commitChange, folderName, outermost } from "./change.ts";
import { type Op, type Step, settleConflicts } from "./conflicts.tsx";
import { askFolder } from "./folder-dialog.tsx";

function commitSteps({ volume, view }: Place, op: Op, steps: Step[]) {
  const operations = steps.map(
    ({ entry, to, replacing }): Operation => ({
      op,
      from: entry.path,
      to,
      exact: true,
      recursive: true,
      ifMatch: replacing?.etag,
    }),
  );
  const staysListed = ({ entry, to }: Step) => parentPath(to) === parentPath(entry.path) || (view.search && view.scope);
  const replaced = steps.flatMap(({ replacing }): [string, null][] => (replacing ? [[replacing.path, null]] : []));
  const moved = steps.map((step): [string, string | null] => [step.entry.path, staysListed(step) ? step.to : null]);
  return commitChange(volume, operations, op === "move" ? [...replaced, ...moved] : []);
}

/** Tries the steps as they are, since conflicts are rare, and asks about any that the server finds. */
async function carryOut(place: Place, op: Op, wanted: Step[], report: (done: Step[]) => string) {
  // A copy looks first: the server would merge it into a folder of the same name without a word.
  let steps = op === "copy" ? await settleConflicts(place.volume, op, wanted) : wanted;
  while (steps && steps.length > 0) {
    try {
      const { commit, replaced } = await commitSteps(place, op, steps);
      if (op === "move") for (const { entry, to } of steps) drafts.move(place.volume.id, entry.path, to);
      const back = steps.map(({ entry, to }): Operation => ({ op: "move", from: to, to: entry.path, exact: true }));
      const inverse = op === "move" && replaced.length === 0 ? back : undefined;
      toastUndo({ volume: place.volume, message: report(steps), commit, inverse });
      const previewed = op === "move" && steps.find(({ entry }) => entry.path === place.previewed?.path);
      if (previewed) place.followPreview({ ...previewed.entry, path: previewed.to });
      return { commit, steps };
    } catch (error) {
      if (!hasCode(error, "PathAlreadyExists", "IsADirectory", "NotADirectory", "PreconditionFailed")) throw error;
      steps = await settleConflicts(place.volume, op, steps, error);
    }
  }
  return undefined;
}

export async function rename(place: Place, entry: Entry, name: string): Promise<void> {
  const subject = subjectOf([entry]);
  const report = ([step]: Step[]) => `Renamed ${subject} to ${visibleName(baseName(step?.to ?? name))}`;
  try {
    const done = await carryOut(place, "move", [{ entry, to: joinPath(parentPath(entry.path), name) }], report);
    if (done?.steps[0]) reveal(done.steps[0].to, { commit: done.commit, select: true });
  } catch (error) {
    toastError(`Could not rename ${subject}`, error);
  }
}

interface Transfer {
  op: Op;
  entries: Entry[];
  /** Asked for if absent. */
  folder?: string;
  onStart: () => void;
}

export async function transfer(
  place: Place,
  { op, entries: selected, folder: given, onStart }: Transfer,
): Promise<void> {
  const { volume } = place;
  const entries = outermost(selected);
  const folder = given ?? (await askFolder({ volume, op, entries, start: place.folder }));
  if (folder === undefined) return;
  onStart();
  const steps = entries
    .map((entry) => ({ entry, to: joinPath(folder, baseName(entry.path)) }))
    .filter(({ entry, to }) => op === "copy" || entry.path !== to);
  const report = (done: Step[]) =>
    `${op === "move" ? "Moved" : "Copied"} ${subjectOf(done.map(({ entry }) => entry))} to ${folderName(volume, folder)}`;
  try {
    await carryOut(place, op, steps, report);
  } catch (error) {
    toastError(`Could not ${op} ${subjectOf(entries)}`, error);
  }
}
