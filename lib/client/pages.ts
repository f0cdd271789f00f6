import type { Page } from "../core/wire/common.ts";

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
