import type { Page } from "@playwright/test";
import { test as base } from "../support/fixtures.ts";

export { expect, expectAccessible } from "../support/fixtures.ts";

/** `open` goes to a file's address and gives its preview. */
export const test = base.extend<{ open: (path: string) => Promise<ReturnType<Page["locator"]>> }>({
  open: ({ page, volume }, use) =>
    use(async (path) => {
      await page.goto(volume.href(path));
      return page.getByRole("region", { name: "Preview", exact: true });
    }),
});

/** Counts the bytes of files that the page and its workers receive from now on. */
export function countFileBytes(page: Page) {
  const counted = { bytes: 0 };
  page.context().on("response", (response) => {
    if (/\/api\/v1\/.*\/files\//.test(response.url())) counted.bytes += Number(response.headers()["content-length"]);
  });
  return counted;
}
