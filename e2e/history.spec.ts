import { test as base, expect, expectAccessible } from "./support/fixtures.ts";
import { textsOf } from "./support/uploads.ts";

const test = base.extend<{ open(query?: string): Promise<unknown> }>({
  open: ({ page, volume }, use) => use((query = "") => page.goto(`/volumes/main/${volume.name}/history${query}`)),
});

const commitLinks = (page) => page.getByRole("navigation", { name: "Commits" }).getByRole("link");
const confirm = (page, name: string) => page.getByRole("dialog").getByRole("button", { name }).press("Enter");
const config = (rate: string) => `model: tiny\nrate: ${rate}\nnote: café\n`;

test("commits are listed with what they changed, and new ones arrive without moving the open one", async ({
  page,
  volume,
  open,
}) => {
  await open();
  await expect(page.getByText("No commits yet")).toBeVisible();
  await expectAccessible(page);

  await volume.write({ "run/config.yaml": config("0.1") });
  await expect(page.getByRole("region", { name: "Commit 1" })).toContainText("rate: 0.1");
  await volume.write({ "run/config.yaml": Buffer.from(`\ufeff${config("0.02")}`, "utf16le") });
  await volume.api.commit({ operations: [{ op: "move", from: "run", to: "best" }] });
  await expect(commitLinks(page)).toHaveText([
    /Renamed run to best#3 · admin · just now/,
    /Changed run\/config.yaml#2/,
    /Added run\/config.yaml.*#1/,
  ]);
  await expect(page.getByRole("region", { name: "Commit 1" })).toBeVisible();

  await commitLinks(page).last().press("ArrowUp");
  await expect(page).toHaveURL(/commit=2$/);
  await expect(page.getByRole("table").getByRole("row")).toContainText([
    "11model: tiny",
    "2−rate: 0.1",
    "2+rate: 0.02",
    "33note: café",
  ]);
  await expect(page.getByText("The encoding went from UTF-8 to UTF-16LE.")).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press("ArrowUp");
  await expect(page.getByRole("list", { name: "Changes" })).toHaveText("Moved run to best");

  await commitLinks(page).last().click();
  await page.getByRole("link", { name: "Browse files" }).click();
  await expect(page).toHaveURL(/files\?at=1$/);
  await expect(page.getByRole("row", { name: /run/ })).toBeVisible();
});

test("the volume is restored to a commit, as a new commit", async ({ page, volume, open }) => {
  await volume.write({ "a.txt": "first" });
  await volume.write({ "a.txt": "second", "b.txt": "b" });
  await open("?commit=1");
  await page.getByRole("button", { name: "Since this commit" }).click();
  await expect(page.getByRole("list", { name: "Changes" }).getByRole("button")).toHaveText([
    /Changed a.txt/,
    /Added b.txt/,
  ]);
  await page.getByRole("button", { name: "Restore volume" }).click();
  await expect(page.getByRole("dialog", { name: "Restore the whole volume to commit 1?" })).toBeVisible();
  await expectAccessible(page);
  await confirm(page, "Restore");
  await expect(page.getByRole("region", { name: "Commit 4" })).toContainText("Restored the whole volume");
  expect(await textsOf(volume.api)).toEqual({ "a.txt": "first" });
  await page.getByRole("button", { name: "Undo", exact: true }).click();
  await expect.poll(() => textsOf(volume.api)).toEqual({ "a.txt": "second", "b.txt": "b" });
});

test("a commit is undone, unless that would discard a later change", async ({ page, volume, open }) => {
  await volume.write({ "a.txt": "first", "b.txt": "b" });
  await volume.write({ "a.txt": "second" });
  await open("?commit=1");
  await page.getByRole("button", { name: "Undo commit" }).click();
  await confirm(page, "Undo commit");
  await expect(page.getByText("Could not undo commit 1")).toBeVisible();

  await commitLinks(page).filter({ hasText: "#2" }).click();
  await page.getByRole("button", { name: "Undo commit" }).click();
  await confirm(page, "Undo commit");
  await expect(page.getByRole("region", { name: "Commit 4" })).toBeVisible();
  expect(await textsOf(volume.api)).toEqual({ "a.txt": "second" });
});

test("a file's earlier versions are reached from its menu and its preview, and one is restored", async ({
  page,
  volume,
}) => {
  const path = "50% a&b #1.yaml";
  await volume.write({ [path]: config("1"), "other.txt": "x" });
  await volume.write({ [path]: config("2") });
  await page.goto(volume.href(path));
  await page.getByRole("region", { name: "Preview" }).getByRole("link", { name: "History" }).click();
  await expect(commitLinks(page)).toHaveText([/#3/, /#1/]);
  await page.goto(volume.href());
  await page.getByRole("row", { name: path }).click({ button: "right" });
  await page.getByRole("menuitem", { name: "History" }).click();
  await commitLinks(page).last().click();
  await expectAccessible(page);

  await page.getByRole("button", { name: "Restore this version" }).click();
  await expect(page.getByRole("dialog")).toBeVisible();
  await volume.write({ [path]: config("made meanwhile") });
  await confirm(page, "Restore");
  await expect(page.getByText(`Could not restore ${path}`)).toBeVisible();
  expect((await textsOf(volume.api))[path]).toBe(config("made meanwhile"));

  await page.getByRole("button", { name: "Restore this version" }).click();
  await confirm(page, "Restore");
  await expect(commitLinks(page)).toHaveCount(4);
  expect(await textsOf(volume.api)).toEqual({ [path]: config("1"), "other.txt": "x" });
});

test("deleted files and folders come back, and what took their place is asked about", async ({
  page,
  volume,
  open,
}) => {
  const files = { "run/a.txt": "a", "run/deep/b.txt": "b", "notes.txt": "n".repeat(2048) };
  await volume.write(files);
  await open("?show=deleted");
  await expect(page.getByText("Nothing was deleted recently")).toBeVisible();
  await volume.api.commit({
    operations: ["run", "notes.txt"].map((path) => ({ op: "remove", path, recursive: true })),
  });
  await volume.write({ "notes.txt": "new" });
  await page.reload();
  await expect(page.getByText("History takes 2.0 KiB")).toBeVisible();
  await expectAccessible(page);

  const [run, notes] = [/^run/, /^notes/].map((name) => page.getByRole("row", { name }));
  await expect(run).toContainText("2 files · 2 B");
  await run.getByRole("button", { name: "Restore" }).press("Enter");
  await expect(run.getByRole("button", { name: "Restored" })).toBeFocused();
  await notes.getByRole("button", { name: "Restore" }).click();
  await confirm(page, "Restore");
  await expect(notes).toContainText("Restored");
  expect(await textsOf(volume.api)).toEqual(files);
});

test("long lists load as they are scrolled, and a link reaches any commit", async ({ page, volume, open }) => {
  const folders = Array.from({ length: 150 }, (_, index) => `d${String(index).padStart(3, "0")}`);
  await volume.api.commit({ operations: folders.map((path) => ({ op: "mkdir", path })) });
  for (const path of folders.slice(0, 110)) await volume.api.commit({ operations: [{ op: "remove", path }] });
  await open("?commit=1");
  const changes = page.getByRole("list", { name: "Changes" }).getByRole("listitem");
  for (const [list, total] of [
    [commitLinks(page), 111],
    [changes, 150],
  ] as const) {
    await expect(list).toHaveCount(100);
    await list.last().evaluate((last) => last.scrollIntoView({ block: "center" }));
    await expect(list).toHaveCount(total);
  }
  await open("?commit=999");
  await expect(page.getByRole("alert").filter({ hasText: "Commit 999 cannot be shown" })).toBeVisible();
});

test("after a purge the page says what is no longer kept", async ({ page, volume, open }) => {
  await volume.write({ "a.txt": "first" });
  await volume.write({ "a.txt": "second" });
  await volume.api.purge();
  await open("?commit=1");
  await expect(page.getByText("Commit 1 cannot be shown")).toBeVisible();
  await commitLinks(page).click();
  await expect(page.getByText("no longer kept")).toBeVisible();
  await expect(commitLinks(page)).toContainText("Made 1 change");
  await expect(page.getByText("History takes 0 B")).toBeVisible();
});

test("at 375 px the list and the commit take turns", async ({ page, volume, open }) => {
  await page.setViewportSize({ width: 375, height: 700 });
  await volume.write({ [`${"long-".repeat(30)}.txt`]: "x".repeat(500) });
  await open();
  await commitLinks(page).press("Enter");
  await expect(page.getByRole("table")).toBeVisible();
  await expect(commitLinks(page)).toBeHidden();
  expect((await page.getByRole("table").boundingBox())?.width).toBeLessThan(375);
  await expectAccessible(page);
  await page.keyboard.press("Enter");
  await expect(commitLinks(page)).toBeVisible();
});
