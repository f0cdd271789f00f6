import { KiB, LIMITS } from "../core/limits.ts";
import { baseName, joinPath, parentPath, utf8Length } from "../core/paths.ts";
import type { Entry, EntryType } from "../core/wire/entries.ts";

export type Choice = "replace" | "skip" | "keep-both";

/** Something that is uploaded, moved or copied to a path that is taken. */
export interface Conflict<Item extends { type: EntryType } = { type: EntryType }> {
  item: Item;
  /** What is in the way. */
  existing: Entry;
}

/** Answers with the entry at each path, in one request. */
export type Lookup = (paths: string[]) => Promise<(Entry | null)[]>;

// Well under the 1 MiB that nginx allows by default.
const LOOKUP_BYTES = 256 * KiB;
const NAMES_PER_ROUND = 8;

/** The entry at each of any number of paths. */
export async function lookUpAll(paths: string[], lookup: Lookup): Promise<(Entry | null)[]> {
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

/** A file never replaces a directory, and a directory replaces nothing. */
export function canReplace({ item, existing }: Conflict): boolean {
  return item.type !== "directory" && existing.type !== "directory";
}

type Named = Pick<Entry, "path" | "type">;

/** "model (2).tar.gz" for "model.tar.gz", shortened if it would pass the limit on names. */
export function numberedName({ path, type }: Named, number: number): string {
  const name = baseName(path);
  const extension = (type !== "directory" && /(?<=.)(\.tar)?\.\w{1,12}$/i.exec(name)?.[0]) || "";
  const ending = ` (${number})${extension}`;
  const stem = [...name.slice(0, name.length - extension.length)];
  while (utf8Length(stem.join("") + ending) > LIMITS.nameBytes) stem.pop();
  return stem.join("") + ending;
}

/** For each of `wanted`, the first path of "a (2)", "a (3)"… that is neither in the volume nor `reserved`. */
export async function freePaths<Wanted extends Named>(
  wanted: Wanted[],
  reserved: Iterable<string>,
  lookup: Lookup,
): Promise<Map<Wanted, string>> {
  const taken = new Set(reserved);
  const free = new Map<Wanted, string>();
  for (let first = 2, count = 1; free.size < wanted.length; first += count, count = NAMES_PER_ROUND) {
    const candidates = wanted
      .filter((one) => !free.has(one))
      .flatMap((one) =>
        Array.from({ length: count }, (_, index) => ({
          one,
          path: joinPath(parentPath(one.path), numberedName(one, first + index)),
        })),
      );
    const entries = await lookUpAll(
      candidates.map(({ path }) => path),
      lookup,
    );
    for (const [index, { one, path }] of candidates.entries()) {
      if (free.has(one) || entries[index] || taken.has(path)) continue;
      free.set(one, path);
      taken.add(path);
    }
  }
  return free;
}
