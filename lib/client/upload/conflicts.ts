import { NotADirectoryError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { KiB, LIMITS } from "../../core/limits.ts";
import { joinPath, parentPath, utf8Length } from "../../core/paths.ts";
import type { Entry } from "../../core/wire/entries.ts";
import { type FolderItem, type Item, isIncluded, pathOf } from "./items.ts";
import { numberedName } from "./numbered-name.ts";

export type Choice = "replace" | "skip" | "keep-both";

export interface Conflict {
  item: Item;
  /** What is in the way. */
  existing: Entry;
}

/** Answers with the entry at each path, in one request. */
export type Lookup = (paths: string[]) => Promise<(Entry | null)[]>;

// Well under the 1 MiB that nginx allows by default.
const LOOKUP_BYTES = 256 * KiB;
const NAMES_PER_ROUND = 8;

async function lookUpAll(paths: string[], lookup: Lookup): Promise<(Entry | null)[]> {
  const batches: string[][] = [];
  let room = 0;
  for (const path of paths) {
    const size = utf8Length(JSON.stringify(path)) + 1;
    if (size > room || batches.at(-1)?.length === LIMITS.batchItems) {
      batches.push([]);
      room = LOOKUP_BYTES;
    }
    batches.at(-1)?.push(path);
    room -= size;
  }
  const answers = [];
  for (const batch of batches) answers.push(await lookup(batch));
  return answers.flat();
}

/** A file never replaces a directory, nor a folder a file. */
export function canReplace({ item, existing }: Conflict): boolean {
  return item.type === "file" && existing.type !== "directory";
}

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
export async function findConflicts(root: FolderItem, lookup: Lookup): Promise<Conflict[]> {
  await checkTarget(root.name, lookup);
  const conflicts: Conflict[] = [];
  for (let level = root.children.filter(isIncluded); level.length > 0; ) {
    const entries = await lookUpAll(level.map(pathOf), lookup);
    level = level.flatMap((item, index) => {
      const existing = entries[index];
      if (item.type === "folder" && existing?.type === "directory") return item.children.filter(isIncluded);
      if (!existing) forgetReplacements(item);
      else if (item.type === "folder" || item.replaces?.etag !== existing.etag) conflicts.push({ item, existing });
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
export async function resolveConflicts(conflicts: Conflict[], choices: Choice[], lookup: Lookup): Promise<void> {
  let unnamed: Item[] = [];
  for (const [index, conflict] of conflicts.entries()) {
    const { item, existing } = conflict;
    forgetReplacements(item);
    if (choices[index] === "keep-both") unnamed.push(item);
    else if (choices[index] === "replace" && item.type === "file" && canReplace(conflict)) item.replaces = existing;
    else item.skipped = true;
  }

  const folders = new Set(unnamed.map(({ parent }) => parent));
  const taken = new Set([...folders].flatMap((folder) => folder?.children.map(pathOf) ?? []));
  for (let first = 2, count = 1; unnamed.length > 0; first += count, count = NAMES_PER_ROUND) {
    const candidates = unnamed.flatMap((item) =>
      Array.from({ length: count }, (_, index) => {
        const name = numberedName(item, first + index);
        return { item, name, path: joinPath(parentPath(pathOf(item)), name) };
      }),
    );
    const entries = await lookUpAll(
      candidates.map(({ path }) => path),
      lookup,
    );
    const named = new Set<Item>();
    for (const [index, { item, name, path }] of candidates.entries()) {
      if (named.has(item) || entries[index] || taken.has(path)) continue;
      item.name = name;
      named.add(item);
      taken.add(path);
    }
    unnamed = unnamed.filter((item) => !named.has(item));
  }
}
