import { infiniteQueryOptions, queryOptions } from "@tanstack/react-query";
import { api } from "@/components/api/client.ts";
import { keys } from "@/components/api/keys.ts";
import { paged } from "@/components/api/paged.ts";
import type { CommitInfo } from "@/lib/core/wire/history.ts";

const limit = 100;

export const commitsQuery = (id: string, path: string | undefined) =>
  infiniteQueryOptions({
    queryKey: keys.volume(id, "commits", path),
    queryFn: ({ pageParam: cursor, signal }) => api.volume(id).commits({ path, cursor, limit }, { signal }),
    ...paged,
  });

/** One commit, wherever it is in the list. */
export const commitQuery = (id: string, commit: number) =>
  queryOptions({
    queryKey: keys.fixed(id, "commit", commit),
    queryFn: async ({ signal }) => {
      const [found] = (await api.volume(id).commits({ at: commit, limit: 1 }, { signal })).items;
      return found as CommitInfo;
    },
  });

export interface Comparison {
  from: number;
  to: number;
  path: string | undefined;
}

export const diffQuery = (id: string, comparison: Comparison) =>
  infiniteQueryOptions({
    queryKey: keys.fixed(id, "diff", comparison),
    queryFn: ({ pageParam: cursor, signal }) => api.volume(id).diff({ ...comparison, cursor, limit }, { signal }),
    ...paged,
  });

/** Each with what its path holds now. */
export const deletedQuery = (id: string) =>
  infiniteQueryOptions({
    queryKey: keys.volume(id, "deleted"),
    queryFn: async ({ pageParam: cursor, signal }) => {
      const { items, nextCursor } = await api.volume(id).deleted({ cursor, limit }, { signal });
      const now = await api.volume(id).lookup({ paths: items.map(({ entry }) => entry.path) }, { signal });
      return { nextCursor, items: items.map((item, index) => ({ ...item, current: now.items[index] ?? null })) };
    },
    ...paged,
  });
