import { queryOptions } from "@tanstack/react-query";
import { api } from "@/components/api/client.ts";
import { keys } from "@/components/api/keys.ts";
import { queryClient } from "@/components/api/query-client.ts";
import { allItems } from "@/lib/client/pages.ts";
import { collect } from "@/lib/core/collections.ts";
import { LIMITS } from "@/lib/core/limits.ts";
import { compareNames } from "@/lib/core/paths.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";

export const PAGE_ROWS = 200;

/** What a table lists: a folder, or a search. */
export interface Source {
  volumeId: string;
  path: string;
  at: number | undefined;
  sort: "name" | "size" | "mtime";
  order: "asc" | "desc";
  search: string | undefined;
  recursive: boolean;
}

/** A source at one commit. Every page of it is read at that commit, so no row is missed or shown twice. */
export interface Snapshot extends Source {
  at: number;
  /** For a search, the matches found so far. */
  count: number;
}

export function entriesOf(
  { volumeId, path, at, sort, order, search, recursive }: Source,
  page: { limit: number; offset?: number; cursor?: string | undefined },
  signal?: AbortSignal,
) {
  const query = { path, at, sort, order, search, recursive: recursive || undefined, ...page };
  return api.volume(volumeId).entries(query, { signal });
}

export const pagesKey = ({ volumeId, at, path, sort, order }: Snapshot) =>
  keys.fixed(volumeId, "rows", at, path, sort, order);

/** One page of a folder, fetched by its offset so that the scroll bar can go anywhere. */
export const pageQuery = (snapshot: Snapshot, page: number) =>
  queryOptions({
    queryKey: [...pagesKey(snapshot), page],
    queryFn: async ({ signal }) =>
      (await entriesOf(snapshot, { limit: PAGE_ROWS, offset: page * PAGE_ROWS }, signal)).items,
  });

/** Every entry, whether the table has loaded it or not. */
export function fetchAll(snapshot: Snapshot): Promise<Entry[]> {
  return collect(allItems((cursor) => entriesOf(snapshot, { limit: LIMITS.pageItems, cursor })));
}

/** A folder's rows from `first` to `last`, both included. */
export async function fetchRange(snapshot: Snapshot, first: number, last: number): Promise<Entry[]> {
  const pages: Entry[][] = [];
  for (let offset = first; offset <= last; offset += LIMITS.pageItems) {
    pages.push((await entriesOf(snapshot, { offset, limit: Math.min(last - offset + 1, LIMITS.pageItems) })).items);
  }
  return pages.flat();
}

/** The server's order within one folder. */
function compareEntries({ sort, order }: Source, left: Entry, right: Entry): number {
  const kind = Number(right.type === "directory") - Number(left.type === "directory");
  const key = (sort === "name" ? 0 : left[sort] - right[sort]) || compareNames(left.path, right.path);
  return kind || (order === "asc" ? key : -key);
}

/** Loads the page that holds an entry, by halving: nine requests among 100,000 rows. */
export async function loadPageOf(snapshot: Snapshot, entry: Entry): Promise<number | undefined> {
  let low = 0;
  let high = Math.ceil(snapshot.count / PAGE_ROWS) - 1;
  while (low <= high) {
    const page = (low + high) >> 1;
    const rows = await queryClient.fetchQuery(pageQuery(snapshot, page));
    const offset = rows.findIndex(({ path }) => path === entry.path);
    if (offset >= 0) return page * PAGE_ROWS + offset;
    if (rows[0] && compareEntries(snapshot, entry, rows[0]) < 0) high = page - 1;
    else low = page + 1;
  }
  return undefined;
}
