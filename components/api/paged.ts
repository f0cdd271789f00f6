import type { Page } from "@/lib/core/wire/common.ts";

/** The options of an infinite query whose `pageParam` is the API's cursor. */
export const paged = {
  initialPageParam: undefined as string | undefined,
  getNextPageParam: (page: Page<unknown>) => page.nextCursor,
};
