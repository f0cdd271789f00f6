import { allPages } from "../client/pages.ts";
import type { VolumeClient } from "../client/volume-client.ts";
import { parsePath, relativePath, splitPath } from "../core/paths.ts";
import type { EntriesPage, EntriesQuery } from "../core/wire/entries.ts";
import type { ListingOptions } from "./options.ts";

const PAGE_ITEMS = 5000;
const isGlob = (text: string) => /[*?[{]/.test(text);

/** Names may hold `*` or `[`, so as much of the text as exists is a path, and only the rest is a glob. */
async function queryFor(volume: VolumeClient, text: string, { at, signal }: ListingOptions): Promise<EntriesQuery> {
  const path = parsePath(text);
  if (!isGlob(path)) return { path, at };
  const names = splitPath(path);
  const paths = names.map((_, index) => names.slice(0, index + 1).join("/"));
  const { items, commit } = await volume.lookup({ paths, at }, { signal });
  const base = items.findLast((entry) => entry?.type === "directory")?.path ?? "";
  const glob = relativePath(path, base);
  return items.at(-1) || !isGlob(glob) ? { path, at: commit } : { path: base, glob, at: commit };
}

/** The entries of a directory, a file alone, or what a glob matches, all as of one commit. */
export async function* listEntries(
  volume: VolumeClient,
  pathOrGlob: string,
  options: ListingOptions,
): AsyncGenerator<EntriesPage> {
  const { recursive, signal } = options;
  const query = { ...(await queryFor(volume, pathOrGlob, options)), recursive, limit: PAGE_ITEMS };
  yield* allPages((cursor) => volume.entries({ ...query, cursor }, { signal }));
}
