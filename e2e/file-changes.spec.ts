import type { Route } from "@playwright/test";
import {
  chooseFromMenu,
  freezeLiveUpdates,
  link,
  names,
  openFolder,
  pathsIn,
  renameRow,
  row,
  selectionBar,
  textOf,
  toast,
} from "./support/dashboard.ts";
import { expect, expectAccessible, test } from "./support/fixtures.ts";

test("a delete shows at once, and rolls back with the reason if it is refused", async ({ page, volume }) => {
  await volume.write({ "a.txt": "a", "b.txt": "b" });
  await openFolder(page, volume.href());
  const request = new Promise<Route>((resolve) => page.route("**/commits", resolve));
  await chooseFromMenu(page, "a.txt", "Delete");
  await expect(names(page)).toHaveText(["b.txt"]);

  const json = { status: 507, code: "NoSpace", detail: "The disk is full." };
  await (await request).fulfill({ status: 507, contentType: "application/problem+json", json });
  await expect(toast(page, "Could not delete a.txt")).toContainText("The disk is full.");
  await expect(names(page)).toHaveText(["a.txt", "b.txt"]);
  await expectAccessible(page);
});

test("Undo brings a deleted folder back, but never over a later change", async ({ page, volume }) => {
  await volume.write({ "run/log.txt": "log", "a.txt": "mine" });
  await openFolder(page, volume.href());
  await chooseFromMenu(page, "run", "Delete");
  await toast(page, "Deleted run").getByRole("button", { name: "Undo" }).click();
  await expect(names(page)).toHaveText(["run", "a.txt"]);
  expect(await textOf(volume.api, "run/log.txt")).toBe("log");

  await chooseFromMenu(page, "a.txt", "Delete");
  await expect(toast(page, "Deleted a.txt")).toBeVisible();
  await volume.write({ "a.txt": "theirs" });
  await toast(page, "Deleted a.txt").getByRole("button", { name: "Undo" }).click();
  await expect(toast(page, "Could not undo")).toBeVisible();
  expect(await textOf(volume.api, "a.txt")).toBe("theirs");
});

test("without history a delete asks first and offers no Undo", async ({ page, volume }) => {
  await volume.write({ "a.txt": "a", "b.txt": "b" });
  await volume.api.update({ retentionDays: 0 });
  await openFolder(page, volume.href());
  await chooseFromMenu(page, "a.txt", "Delete");
  await expect(page.getByRole("dialog")).toContainText("cannot be undone");
  await expectAccessible(page);
  await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
  await expect(toast(page, "Deleted a.txt")).toBeVisible();
  await expect(page.getByRole("button", { name: "Undo" })).toHaveCount(0);
});

test("a rename onto a name made since the page loaded is refused, with choices", async ({ page, volume }) => {
  await volume.write({ "a.txt": "mine", "c.txt": "also mine" });
  await freezeLiveUpdates(page);
  await openFolder(page, volume.href());
  await volume.write({ "b.txt": "theirs" });
  const dialog = page.getByRole("dialog", { name: "b.txt already exists" });

  await renameRow(page, "a.txt", "b.txt");
  await expect(dialog).toBeVisible();
  await expectAccessible(page);
  await dialog.getByRole("button", { name: "Cancel" }).click();
  await expect(names(page)).toHaveText(["a.txt", "b.txt", "c.txt"]);

  await renameRow(page, "a.txt", "b.txt");
  await dialog.getByRole("button", { name: "Keep both" }).click();
  await expect(row(page, "b (2).txt")).toHaveAttribute("aria-selected", "true");
  expect(await textOf(volume.api, "b.txt")).toBe("theirs");

  // Agreeing to replace one version is not agreeing to replace the next.
  await renameRow(page, "c.txt", "b.txt");
  await expect(dialog).toContainText("6 B");
  await volume.write({ "b.txt": "theirs, revised" });
  await dialog.getByRole("button", { name: "Replace" }).click();
  await expect(dialog).toContainText("15 B");
  await dialog.getByRole("button", { name: "Replace" }).click();
  await expect.poll(() => textOf(volume.api, "b.txt")).toBe("also mine");
  await toast(page, "Renamed c.txt").getByRole("button", { name: "Undo" }).click();
  await expect.poll(() => textOf(volume.api, "b.txt")).toBe("theirs, revised");
  expect(await textOf(volume.api, "c.txt")).toBe("also mine");
});

test("A becomes a, a cannot move into a/b, and a moves into ab", async ({ page, volume }) => {
  await volume.write({ "A/b/x": "x", "ab/y": "y" });
  await openFolder(page, volume.href());
  await renameRow(page, "A", "a");
  await expect(toast(page, "Renamed A to a")).toBeVisible();

  await chooseFromMenu(page, "a", "Move to…");
  const dialog = page.getByRole("dialog", { name: "Move a" });
  await dialog.getByLabel("Destination").fill("a/b");
  await expect(dialog.getByRole("alert")).toHaveText("You cannot move a into itself.");
  await expect(dialog.getByRole("button", { name: "Move here" })).toBeDisabled();

  await dialog.getByLabel("Destination").fill("/");
  await expectAccessible(page);
  await dialog.getByRole("button", { name: "ab", exact: true }).click();
  await dialog.getByRole("button", { name: "Move here" }).click();
  await expect.poll(() => pathsIn(volume.api)).toEqual(["ab", "ab/a", "ab/a/b", "ab/a/b/x", "ab/y"]);
});

test("rows are dragged onto a folder and onto a breadcrumb, and Undo moves them back", async ({ page, volume }) => {
  await volume.write({ "in/to/keep": "", "in/a": "a", "in/b": "b", "in/c": "c" });
  await openFolder(page, volume.href("in"));
  await row(page, "a").click();
  await row(page, "c").click({ modifiers: ["ControlOrMeta"] });
  await row(page, "c").dragTo(row(page, "to"));
  await expect(names(page)).toHaveText(["to", "b"]);
  await expect.poll(() => pathsIn(volume.api)).toEqual(["in", "in/b", "in/to", "in/to/a", "in/to/c", "in/to/keep"]);
  await toast(page, "Moved 2 items to to").getByRole("button", { name: "Undo" }).click();
  await expect(toast(page, "Undone")).toBeVisible();
  await expect(row(page, "to")).toContainText("1 file");
  await expect(names(page)).toHaveText(["to", "a", "b", "c"]);

  await row(page, "b").dragTo(page.getByRole("navigation", { name: "Breadcrumbs" }).getByRole("link").first());
  await expect.poll(() => pathsIn(volume.api)).toEqual(["b", "in", "in/a", "in/c", "in/to", "in/to/keep"]);
});

test("a copy asks about taken names, never merges folders, and duplicates in place", async ({ page, volume }) => {
  await volume.write({ "from/a.txt": "new", "from/b.txt": "b", "from/d/x": "x", "to/a.txt": "old", "to/d/y": "y" });
  await openFolder(page, volume.href("from"));
  await row(page, "d").click();
  await row(page, "b.txt").click({ modifiers: ["Shift"] });
  await expect(selectionBar(page)).toContainText("3 selected · 5 B");
  await expectAccessible(page);
  await selectionBar(page).getByRole("button", { name: "Copy" }).click();
  await page.getByLabel("Destination").fill("/to");
  await page.keyboard.press("Enter");
  await page.getByRole("checkbox", { name: "Apply to all 2 conflicts" }).check();
  await page.getByRole("button", { name: "Skip" }).click();
  await expect(toast(page, "Copied b.txt to to")).toBeVisible();
  expect((await pathsIn(volume.api)).filter((path) => path.startsWith("to/"))).toEqual([
    "to/a.txt",
    "to/b.txt",
    "to/d",
    "to/d/y",
  ]);
  expect(await textOf(volume.api, "to/a.txt")).toBe("old");

  await chooseFromMenu(page, "a.txt", "Copy to…");
  await page.getByRole("button", { name: "Copy here" }).click();
  await expect(link(page, "a (2).txt")).toBeVisible();
});

test("a new text file never replaces one", async ({ page, volume }) => {
  await volume.write({ "notes.txt": "first" });
  await openFolder(page, volume.href());
  await page.getByRole("button", { name: "New", exact: true }).click();
  await page.getByRole("menuitem", { name: "New text file" }).click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Name").fill("notes.txt");
  await dialog.getByLabel("Content").fill("second\n");
  await dialog.getByRole("button", { name: "Create" }).click();
  await expect(dialog.getByRole("alert")).toContainText("already exists");
  await expectAccessible(page);

  await dialog.getByLabel("Name").fill("more.txt");
  await page.keyboard.press("Enter");
  await expect(row(page, "more.txt")).toHaveAttribute("aria-selected", "true");
  expect([await textOf(volume.api, "notes.txt"), await textOf(volume.api, "more.txt")]).toEqual(["first", "second\n"]);
});

test("an earlier commit is read-only, and a file is restored from it", async ({ page, volume }) => {
  await volume.write({ "run/a.txt": "old" });
  await volume.write({ "run/a.txt": "new", "run/b.txt": "b" });
  await openFolder(page, `${volume.href()}?at=1`);
  await link(page, "run").click();
  await expect(names(page)).toHaveText(["a.txt"]);
  await expect(page.getByRole("region", { name: "Earlier commit" })).toContainText("commit 1 of 3");
  await expect(page.getByRole("button", { name: "Upload", exact: true })).toHaveCount(0);
  await row(page, "a.txt").click();
  await expect(selectionBar(page).getByRole("button")).toHaveText(["", "Download", "Restore"]);
  await expectAccessible(page);

  await selectionBar(page).getByRole("button", { name: "Restore" }).click();
  await expect(page.getByRole("dialog")).toBeVisible();
  await volume.write({ "run/a.txt": "made meanwhile" });
  await page.getByRole("dialog").getByRole("button", { name: "Restore" }).click();
  await expect(toast(page, "Could not restore a.txt")).toBeVisible();
  expect(await textOf(volume.api, "run/a.txt")).toBe("made meanwhile");

  await selectionBar(page).getByRole("button", { name: "Restore" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Restore" }).click();
  await expect(page).toHaveURL(volume.href("run"));
  await expect(names(page)).toHaveText(["a.txt", "b.txt"]);
  expect(await textOf(volume.api, "run/a.txt")).toBe("old");
});
