import { visibleName } from "@/components/ui/name-parts.ts";
import { formatBytes, formatCount } from "@/lib/core/format.ts";
import { baseName, isWithin, parentPath } from "@/lib/core/paths.ts";
import type { Action, CommitInfo } from "@/lib/core/wire/history.ts";

export const VERBS: Record<Action["action"], string> = {
  added: "Added",
  modified: "Changed",
  removed: "Deleted",
  moved: "Moved",
  copied: "Copied",
  linked: "Linked",
  restored: "Restored",
};

function describeAction({ action, path, from }: Action): string {
  if (from === undefined) return `${VERBS[action]} ${path || "the whole volume"}`;
  if (action === "moved" && parentPath(from) === parentPath(path)) return `Renamed ${from} to ${baseName(path)}`;
  return `${VERBS[action]} ${from} to ${path}`;
}

/** A commit has no message, so this makes one from what it did. It claims nothing about actions that are not listed. */
export function summarize({ actions, actionCount }: Pick<CommitInfo, "actions" | "actionCount">): string {
  const [first] = actions;
  // A purge erases the names.
  if (!first) return actionCount > 0 ? `Made ${formatCount(actionCount, "change")}` : "Changed attributes";
  if (actionCount === 1) return visibleName(describeAction(first));
  const isWhole = actions.length === actionCount;
  if (!isWhole || actions.some(({ action }) => action !== first.action)) {
    return visibleName(`${describeAction(first)} and ${formatCount(actionCount - 1, "more change")}`);
  }
  let folder = first.path;
  while (!actions.every(({ path }) => isWithin(path, folder))) folder = parentPath(folder);
  const place = folder ? ` ${first.from === undefined ? "in" : "to"} ${folder}` : "";
  const count = actions.filter(({ path }) => path !== folder).length;
  return visibleName(`${VERBS[first.action]} ${formatCount(count, "item")}${place}`);
}

export function formatGrowth(bytes: number): string {
  return `${bytes < 0 ? "−" : "+"}${formatBytes(Math.abs(bytes))}`;
}
