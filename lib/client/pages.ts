import { DEFAULT_PAGE_ITEMS } from "../core/limits.ts";
import type { Page, PageQuery } from "../core/wire/common.ts";

/** Every page of a list, each fetched when it is asked for. */
export async function* allPages<Answer extends Page<unknown>>(
  fetchPage: (cursor: string | undefined) => Promise<Answer>,
): AsyncGenerator<Answer> {
  let cursor: string | undefined;
  do {
    const page = await fetchPage(cursor);
    yield page;
    cursor = page.nextCursor ?? undefined;
  } while (cursor !== undefined);
}

export async function* allItems<Item>(
  fetchPage: (cursor: string | undefined) => Promise<Page<Item>>,
): AsyncGenerator<Item> {
  for await (const page of allPages(fetchPage)) yield* page.items;
}

/** The pages of a list, up to `most` items in all. */
export async function* limitedPages<Item>(
  fetchPage: (page: PageQuery) => Promise<Page<Item>>,
  most = Number.POSITIVE_INFINITY,
): AsyncGenerator<{ items: Item[] }> {
  let left = most;
  if (left === 0) return;
  for await (const { items } of allPages((cursor) =>
    fetchPage({ cursor, limit: Math.min(left, DEFAULT_PAGE_ITEMS) }),
  )) {
    yield { items };
    left -= items.length;
    if (left <= 0) return;
  }
}
