import { toastUndo } from "@/components/api/undo.ts";
import { volumeName } from "@/components/api/volumes.ts";
import { confirm } from "@/components/ui/confirm.tsx";
import { toast, toastError } from "@/components/ui/toast.ts";
import { formatNumber } from "@/lib/core/format.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { Place } from "../place.ts";
import { commitChange, outermost, subjectOf } from "./change.ts";

/** Brings entries of the commit that the page shows back to the head. */
export async function restore({ volume, view: { at }, show }: Place, selected: Entry[]): Promise<void> {
  if (at === undefined) return;
  const entries = outermost(selected);
  const subject = subjectOf(entries) || volumeName(volume);
  const folders = entries.some(({ type }) => type === "directory");
  const agreed = await confirm({
    title: `Restore ${subject} to commit ${formatNumber(at)}?`,
    description: `${folders ? "Later changes are replaced, and files added since are removed" : "Later changes are replaced"}. It is a new commit, so what is there now stays in the history.`,
    action: "Restore",
  });
  if (!agreed) return;
  try {
    const operations = entries.map(({ path }) => ({ op: "restore" as const, path, at, force: true }));
    const { commit, unchanged } = await commitChange(volume, operations);
    if (unchanged) toast(`Nothing to restore: ${subject} had not changed`);
    else toastUndo({ volume, commit, message: `Restored ${subject} to commit ${formatNumber(at)}` });
    show({ at: undefined });
  } catch (error) {
    toastError(`Could not restore ${subject}`, error);
  }
}
