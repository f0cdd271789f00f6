import {
  fillFolder,
  link,
  names,
  numbered,
  openFolder,
  pathsIn,
  renameRow,
  row,
  selectionBar,
  table,
  toast,
} from "./support/dashboard.ts";
import { expect, test } from "./support/fixtures.ts";

test("100,000 entries open, scroll, sort and search with the work of a small folder", async ({ page, volume }) => {
  await fillFolder(volume.api, "big", 100_000);
  let fetched = 0;
  page.on("request", (request) => {
    const url = new URL(request.url());
    if (url.pathname.endsWith("/entries")) fetched += Number(url.searchParams.get("limit") ?? 1000);
  });
  const scrollTo = (share: number) =>
    table(page).evaluate((grid, to) => grid.parentElement?.scrollTo(0, to * grid.clientHeight), share);

  await openFolder(page, volume.href("big"));
  await expect(page.getByText("100,000 items")).toBeVisible();
  await scrollTo(0.5);
  await expect(link(page, numbered(50_005))).toBeInViewport();
  expect(await names(page).count()).toBeLessThan(60);

  // Another's commit leaves the rows and the selection where they are.
  await row(page, numbered(50_005)).click();
  await volume.write({ "big/zzz": "z" });
  await expect(table(page)).toHaveAttribute("aria-rowcount", "100002");
  await expect(row(page, numbered(50_005))).toHaveAttribute("aria-selected", "true");
  await page.keyboard.press("End");
  await expect(link(page, "zzz")).toBeInViewport();

  // A renamed row is followed to its new place.
  await renameRow(page, "zzz", `${numbered(20_000)}-b`);
  await expect(link(page, numbered(20_001))).toBeInViewport();

  await page.getByRole("button", { name: "Modified" }).click();
  await expect(names(page).nth(1)).toHaveText(numbered(99_999));
  await page.getByRole("searchbox").fill("07777");
  await expect(page.getByText("11 matches")).toBeVisible();
  await expect(names(page).first()).toHaveText(numbered(77_779));

  await page.goto(volume.href(`big/${numbered(87_654)}`));
  await expect(link(page, numbered(87_654))).toBeInViewport();
  expect(fetched).toBeLessThan(10_000);
});

test("a preview that fills the page steps past the rows that are loaded", async ({ page, volume }) => {
  await fillFolder(volume.api, "many", 1500);
  const title = page.getByRole("region", { name: "Preview" }).getByRole("heading");
  for (const [start, query] of [
    [199, ""],
    [999, "&layout=grid"],
    [199, "&search=file"],
  ] as const) {
    await page.goto(`${volume.href(`many/${numbered(start)}`)}?preview=full${query}`);
    await page.getByRole("button", { name: "Next file" }).click();
    await expect(title).toHaveText(numbered(start + 1));
  }
});

test("a range, and all, include rows that were never loaded", async ({ page, volume }) => {
  await fillFolder(volume.api, "many", 1500);
  await openFolder(page, volume.href("many"));
  await row(page, numbered(10)).click();
  await page.keyboard.press("Shift+End");
  await expect(selectionBar(page)).toContainText("1,490 selected");

  await page.reload();
  await page.getByRole("checkbox", { name: "Select all" }).check();
  await page.getByRole("checkbox", { name: `Select ${numbered(3)}` }).uncheck();
  await expect(selectionBar(page)).toContainText("1,499 selected");
  await selectionBar(page).getByRole("button", { name: "Delete" }).click();
  await page.getByRole("dialog", { name: "Delete 1,499 items?" }).getByRole("button", { name: "Delete" }).click();
  await expect(names(page)).toHaveText([numbered(3)]);
  expect(await pathsIn(volume.api)).toEqual(["many", `many/${numbered(3)}`]);
});

test("a search goes on as it is scrolled, and all means every match", async ({ page, volume }) => {
  await fillFolder(volume.api, "many", 1500);
  await openFolder(page, `${volume.href("many")}?search=file-000`);
  await expect(page.getByText("200+ matches")).toBeVisible();
  await page.keyboard.press("End");
  await expect(page.getByRole("grid").getByText(numbered(205))).toBeAttached();

  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("m");
  await page.getByRole("dialog", { name: "Move 1,000 items" }).getByLabel("Destination").fill("/first");
  await page.keyboard.press("Enter");
  await expect(page.getByText("No matches")).toBeVisible();
  await expect(toast(page, "Moved 1,000 items")).toBeVisible();
  expect((await volume.api.stat("first")).entry.fileCount).toBe(1000);
});
