import {
  infiniteQueryOptions,
  keepPreviousData,
  skipToken,
  useInfiniteQuery,
  useQueries,
  useQuery,
} from "@tanstack/react-query";
import { useEffect, useMemo, useState } from "react";
import { keys } from "@/components/api/keys.ts";
import { queryClient } from "@/components/api/query-client.ts";
import { useSettled } from "@/components/ui/use-settled.ts";
import { hasCode } from "@/lib/core/errors.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import { pendingChanges } from "./pending.ts";
import { Rows } from "./rows.ts";
import { entriesOf, loadPageOf, PAGE_ROWS, pageQuery, pagesKey, type Snapshot, type Source } from "./source.ts";

/** How many rows beyond the visible ones are fetched ahead. */
const MARGIN = PAGE_ROWS / 2;
/** How many rows are fetched ahead on each side of the previewed one. */
const NEIGHBOURS = 20;

/** The pages of the open folder that are on screen. */
let watched: { path: string; pages: number[] } | undefined;

/** The start of a listing. A search has no offsets, so it goes on by cursor as the user scrolls. */
export const listingQuery = (source: Source) =>
  infiniteQueryOptions({
    queryKey: keys.volume(source.volumeId, "listing", source),
    initialPageParam: undefined as string | undefined,
    queryFn: async ({ pageParam: cursor, signal }) => {
      const answer = await entriesOf(source, { limit: PAGE_ROWS, cursor }, signal);
      const snapshot: Snapshot = { ...source, at: answer.commit, count: answer.total ?? 0 };
      // A new commit takes the screen only with all of the screen's rows, so that nothing blinks.
      const pages = watched?.path === source.path && !source.search ? watched.pages : [];
      const onScreen = pages.filter((page) => page * PAGE_ROWS < snapshot.count);
      await Promise.all(onScreen.map((page) => queryClient.prefetchQuery(pageQuery(snapshot, page))));
      return { snapshot, items: answer.items, nextCursor: answer.nextCursor };
    },
    getNextPageParam: ({ nextCursor }) => (source.search ? nextCursor : null),
  });

function pagesBetween(first: number, last: number): number[] {
  // The first page comes with the listing itself.
  const from = Math.max(1, Math.floor(first / PAGE_ROWS));
  return Array.from({ length: Math.max(0, Math.floor(last / PAGE_ROWS) - from + 1) }, (_, index) => from + index);
}

function* loadedRows(snapshot: Snapshot, start: Entry[]): Generator<[number, Entry]> {
  yield* start.entries();
  if (snapshot.search) return;
  for (const [key, rows = []] of queryClient.getQueriesData<Entry[]>({ queryKey: pagesKey(snapshot) })) {
    const first = Number(key.at(-1)) * PAGE_ROWS;
    if (first > 0) for (const [offset, entry] of rows.entries()) yield [first + offset, entry];
  }
}

export type Listing = ReturnType<typeof useListing>;

/** Where an entry is in a folder's listing. Only one beyond the loaded rows costs requests. */
function usePlaceOf(entry: Entry | undefined, snapshot: Snapshot | undefined, start: Entry[]): number | undefined {
  const paged = entry && snapshot && !snapshot.search && snapshot.count > PAGE_ROWS;
  const loaded = paged && [...loadedRows(snapshot, start)].find(([, { path }]) => path === entry.path)?.[0];
  const { data: found } = useQuery({
    queryKey: keys.fixed(snapshot?.volumeId ?? "", "place", snapshot, entry?.path),
    queryFn: paged && loaded === undefined ? async () => (await loadPageOf(snapshot, entry)) ?? null : skipToken,
  });
  return typeof loaded === "number" ? loaded : (found ?? undefined);
}

/**
 * A source's rows, kept current. Tell `watch` which places are on screen, and they are fetched.
 * So are the neighbours of `previewed`, which Next and Previous need even while the table is hidden.
 */
export function useListing(source: Source, previewed: Entry | undefined) {
  const query = useInfiniteQuery({ ...listingQuery(source), placeholderData: keepPreviousData });
  const { data, hasNextPage, isFetching, isError, fetchNextPage, refetch } = query;
  const { snapshot, start } = useMemo(() => {
    const start = data?.pages.flatMap(({ items }) => items) ?? [];
    const first = data?.pages[0]?.snapshot;
    return { start, snapshot: first?.search ? { ...first, count: start.length } : first };
  }, [data]);

  // As text, so that scrolling within a page changes nothing. While the scroll bar is dragged, nothing is fetched.
  const [span, setSpan] = useState("0 0");
  const [first = 0, last = 0] = useSettled(span, 40).split(" ").map(Number);
  const watch = (from: number, to: number) =>
    setSpan(`${Math.floor(from / MARGIN - 1) * MARGIN} ${Math.ceil(to / MARGIN + 1) * MARGIN - 1}`);

  const place = usePlaceOf(previewed, snapshot, start);
  const lastPlace = snapshot && !snapshot.search ? snapshot.count - 1 : 0;
  const around = place === undefined ? [] : pagesBetween(place - NEIGHBOURS, Math.min(place + NEIGHBOURS, lastPlace));
  const wanted = [...new Set([...pagesBetween(first, Math.min(last, lastPlace)), ...around])];
  const pages = useQueries({ queries: snapshot ? wanted.map((page) => pageQuery(snapshot, page)) : [] });
  useEffect(() => {
    watched = { path: source.path, pages: wanted };
    return () => {
      watched = undefined;
    };
  });
  const nearEnd = last >= start.length || start.slice(-NEIGHBOURS).some(({ path }) => path === previewed?.path);
  useEffect(() => {
    if (hasNextPage && !isFetching && !isError && nearEnd) void fetchNextPage();
  }, [hasNextPage, isFetching, isError, nearEnd, fetchNextPage]);

  const pageError = pages.find(({ error }) => error)?.error;
  useEffect(() => {
    // The commit on screen is no longer kept, so a newer one takes its place.
    if (hasCode(pageError, "CommitExpired")) void refetch();
  }, [pageError, refetch]);

  const pending = pendingChanges.useValue();
  const arrivals = pages.map(({ dataUpdatedAt }) => dataUpdatedAt).join();
  // biome-ignore lint/correctness/useExhaustiveDependencies: the rows are read from the cache, which `arrivals` tracks
  const rows = useMemo(() => {
    if (!snapshot) return new Rows(0, []);
    const changes = pending.filter(
      ({ volumeId, commit }) => volumeId === snapshot.volumeId && (commit ?? Infinity) > snapshot.at,
    );
    return new Rows(
      snapshot.count,
      loadedRows(snapshot, start),
      source.at === undefined ? changes.map(({ rows }) => rows) : [],
    );
  }, [snapshot, start, pending, arrivals, source.at]);

  return {
    snapshot,
    rows,
    watch,
    /** Whether a search has more matches than `rows`. */
    more: hasNextPage,
    /** Whether `rows` are still those of the order or the search before. */
    outdated: query.isPlaceholderData,
    error: query.error ?? pageError,
    retry: () => void Promise.all([refetch(), ...pages.map((page) => page.error && page.refetch())]),
  };
}
