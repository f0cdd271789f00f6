import { toastUndo } from "@/components/api/undo.ts";
import { confirm } from "@/components/ui/confirm.tsx";
import { subjectOf } from "@/components/ui/name-parts.ts";
import { toastError } from "@/components/ui/toast.ts";
import { sumOf } from "@/lib/core/collections.ts";
import { formatBytes, formatCount } from "@/lib/core/format.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import { PAGE_ROWS } from "../listing/source.ts";
import type { Place } from "../place.ts";
import { commitChange, outermost } from "./change.ts";

/** Undo stands in for a question, except where there is none or the user cannot have seen all that goes. */
async function agreed({ volume: { retentionDays } }: Place, entries: Entry[]): Promise<boolean> {
  if (retentionDays > 0 && entries.length <= PAGE_ROWS) return true;
  const files = formatCount(
    sumOf(entries, ({ fileCount }) => fileCount ?? 1),
    "file",
  );
  const size = formatBytes(sumOf(entries, (entry) => entry.size));
  const after =
    retentionDays > 0
      ? `They can be restored for ${formatCount(retentionDays, "day")}.`
      : "This volume keeps no history, so it cannot be undone.";
  const description = `That is ${files} (${size}). ${after}`;
  return confirm({ title: `Delete ${subjectOf(entries)}?`, description, action: "Delete", danger: true });
}

export async function remove(place: Place, selected: Entry[], onStart: () => void): Promise<void> {
  const { volume, previewed } = place;
  const entries = outermost(selected);
  if (entries.length === 0 || !(await agreed(place, entries))) return;
  onStart();
  if (selected.some(({ path }) => path === previewed?.path)) place.closePreview();
  try {
    const { commit, unchanged } = await commitChange(
      volume,
      // Only what the user saw as a folder may take its contents with it.
      entries.map(({ path, type }) => ({ op: "remove", path, recursive: type === "directory", allowMissing: true })),
      selected.map(({ path }) => [path, null]),
    );
    if (!unchanged) toastUndo({ volume, commit, message: `Deleted ${subjectOf(entries)}` });
  } catch (error) {
    toastError(`Could not delete ${subjectOf(entries)}`, error);
  }
}
