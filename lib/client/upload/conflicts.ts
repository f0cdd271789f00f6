import { NotADirectoryError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { baseName, joinPath, parentPath } from "../../core/paths.ts";
import { type Choice, type Conflict, canReplace, freePaths, type Lookup, lookUpAll } from "../conflicts.ts";
import { type FolderItem, type Item, isIncluded, pathOf } from "./items.ts";

async function checkTarget(target: string, lookup: Lookup): Promise<void> {
  const ancestors = [];
  for (let path = target; path !== ""; path = parentPath(path)) ancestors.push(path);
  const obstacle = (await lookUpAll(ancestors, lookup)).find((entry) => entry && entry.type !== "directory");
  if (!obstacle) return;
  throw new NotADirectoryError(`${quoted(obstacle.path)} is no longer a folder.`, {
    path: obstacle.path,
    hint: "Rename it and retry, or upload to another folder.",
  });
}

/**
 * What is in the way and has not been agreed to. Only folders that exist on both sides are entered,
 * so a new folder costs one lookup whatever it holds.
 */
export async function findConflicts(root: FolderItem, lookup: Lookup): Promise<Conflict<Item>[]> {
  await checkTarget(root.name, lookup);
  const conflicts: Conflict<Item>[] = [];
  for (let level = root.children.filter(isIncluded); level.length > 0; ) {
    const entries = await lookUpAll(level.map(pathOf), lookup);
    level = level.flatMap((item, index) => {
      const existing = entries[index];
      if (item.type === "directory" && existing?.type === "directory") return item.children.filter(isIncluded);
      if (!existing) forgetReplacements(item);
      else if (item.type === "directory" || item.replaces?.etag !== existing.etag) conflicts.push({ item, existing });
      return [];
    });
  }
  return conflicts;
}

/** What was to be replaced has gone meanwhile. */
function forgetReplacements(item: Item): void {
  if (item.type === "file") item.replaces = undefined;
  else item.children.forEach(forgetReplacements);
}

/** Records a choice for each conflict. Keeping both gives the new item the first free name of "a (2)", "a (3)"… */
export async function resolveConflicts(conflicts: Conflict<Item>[], choices: Choice[], lookup: Lookup): Promise<void> {
  const unnamed: Item[] = [];
  for (const [index, conflict] of conflicts.entries()) {
    const { item, existing } = conflict;
    forgetReplacements(item);
    if (choices[index] === "keep-both") unnamed.push(item);
    else if (choices[index] === "replace" && item.type === "file" && canReplace(conflict)) item.replaces = existing;
    else item.skipped = true;
  }

  const folders = new Set(unnamed.map(({ parent }) => parent));
  const reserved = [...folders].flatMap((folder) => folder?.children.map(pathOf) ?? []);
  const wanted = unnamed.map((item) => ({
    item,
    type: item.type,
    path: joinPath(parentPath(pathOf(item)), baseName(item.origin)),
  }));
  for (const [{ item }, path] of await freePaths(wanted, reserved, lookup)) item.name = baseName(path);
}
