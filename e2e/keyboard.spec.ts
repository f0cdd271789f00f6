import type { Locator, Page } from "@playwright/test";
import { names, openFolder, pathsIn, row, selectionBar, table, textOf, toast } from "./support/dashboard.ts";
import { expect, expectAccessible, test } from "./support/fixtures.ts";

async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

/** Presses Tab until `target` has the focus, which fails if it cannot be reached that way. */
async function tabTo(page: Page, target: Locator) {
  await expect(target).toBeVisible();
  for (let stops = 0; stops < 60 && !(await target.evaluate((element) => element.matches(":focus"))); stops++) {
    await press(page, "Tab");
  }
  await expect(target).toBeFocused();
}

async function runFromPalette(page: Page, text: string, choice: string) {
  await press(page, "ControlOrMeta+k");
  await expect(page.getByRole("combobox", { name: /Jump to/ })).toBeFocused();
  await page.keyboard.type(text);
  await expect(page.getByRole("option", { selected: true })).toContainText(choice);
  await press(page, "Enter");
}

test("folders and files are opened and left by keyboard, without loading a page", async ({ page, volume }) => {
  await volume.write({ "a/x": "", "b/one.txt": "first", "b/two.txt": "second" });
  await openFolder(page, volume.href());
  const pageLoads: string[] = [];
  page.on("request", (request) => request.url().includes(volume.href()) && pageLoads.push(request.url()));

  await press(page, "ArrowDown", "ArrowDown", "Enter");
  await expect(names(page)).toHaveText(["one.txt", "two.txt"]);
  await press(page, "ArrowDown", "Enter");
  await expect(page.getByText("first", { exact: true })).toBeVisible();
  await press(page, "ArrowDown");
  await expect(page.getByText("second", { exact: true })).toBeVisible();
  await press(page, "Escape");
  await expect(page).toHaveURL(volume.href("b"));

  // Going up leaves the cursor on the folder that was left.
  await press(page, "Backspace");
  await expect(names(page)).toHaveText(["a", "b"]);
  await expect(table(page)).toHaveAttribute("aria-activedescendant", "file-row-1");
  await press(page, "Enter");
  await expect(page).toHaveURL(volume.href("b"));
  await page.goBack();
  await expect(names(page)).toHaveText(["a", "b"]);
  expect(pageLoads).toEqual([]);
});

test("files are renamed, moved, deleted and brought back by keyboard", async ({ page, volume }) => {
  await volume.write({ "a.tar.gz": "a", "b.txt": "b", "c.txt": "c" });
  await openFolder(page, volume.href());
  await press(page, "ArrowDown", "F2");
  await page.keyboard.type("x/y");
  await expect(table(page).getByRole("alert")).toContainText('contains "/"');
  await expectAccessible(page);
  await press(page, "Backspace", "Backspace", "Enter");
  await expect(names(page)).toHaveText(["b.txt", "c.txt", "x.tar.gz"]);
  await expect(row(page, "x.tar.gz")).toHaveAttribute("aria-selected", "true");

  await press(page, "n");
  await expect(page.getByRole("dialog").getByLabel("Name")).toBeFocused();
  await page.keyboard.type("old\n");
  await expect(row(page, "old")).toHaveAttribute("aria-selected", "true");
  await expect(table(page)).toBeFocused();

  await press(page, "ArrowDown", "Shift+ArrowDown");
  await expect(selectionBar(page)).toContainText("2 selected");
  await press(page, "m");
  await expect(page.getByRole("dialog").getByRole("button", { name: "old" })).toBeVisible();
  await press(page, "ArrowDown", "Enter", "Enter");
  await expect.poll(() => pathsIn(volume.api)).toEqual(["old", "old/b.txt", "old/c.txt", "x.tar.gz"]);

  await press(page, "End", "Shift+F10");
  await expect(page.getByRole("menu")).toBeVisible();
  await expectAccessible(page);
  await press(page, "Escape");
  await expect(table(page)).toBeFocused();
  await press(page, "ControlOrMeta+a", "Space", "Delete");
  await expect(toast(page, "Deleted old")).toBeVisible();
  await expect(names(page)).toHaveText(["x.tar.gz"]);
  await press(page, "ControlOrMeta+Shift+Z", "ControlOrMeta+z");
  await expect(names(page)).toHaveText(["old", "x.tar.gz"]);
  await expect(toast(page, "Undone")).toBeVisible();
  await expect(toast(page, "Nothing to undo")).toHaveCount(0);
});

test("the palette reaches an action, a volume, a name and a path", async ({ page, volume }) => {
  await volume.write({ "runs/7/metrics.txt": "loss", "runs/8/x": "" });
  await page.goto("/volumes/main");
  await expect(page.getByRole("table")).toBeVisible();
  await runFromPalette(page, "new vol", "New volume");
  await expect(page.getByRole("dialog", { name: "New volume" }).getByLabel("Name")).toBeFocused();
  await page.keyboard.type(`by-keyboard-${volume.name.slice(2)}\n`);
  await expect(page.getByText("This volume is empty")).toBeVisible();

  await runFromPalette(page, volume.name, volume.name);
  await expect(names(page)).toHaveText(["runs"]);
  await runFromPalette(page, "METR", "metrics.txt");
  await expect(page).toHaveURL(volume.href("runs/7/metrics.txt"));
  await runFromPalette(page, "/runs/8", "8");
  await expect(names(page)).toHaveText(["x"]);

  await press(page, "ControlOrMeta+k");
  await expect(page.getByRole("option").first()).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.type("no such thing");
  await expect(page.getByText("Nothing matches")).toBeVisible();
  await expectAccessible(page);
  await press(page, "Escape");
  await expect(page.getByRole("dialog")).toBeHidden();
  await press(page, "?");
  await expect(page.getByRole("dialog", { name: "Keyboard shortcuts" })).toBeVisible();
  await expectAccessible(page);
});

test("a file is found, edited and downloaded by keyboard, and the edit is undone", async ({ page, volume }) => {
  await volume.write({ "a.txt": "a", "notes.txt": "text" });
  await openFolder(page, volume.href());
  await press(page, "/");
  await page.keyboard.type("note");
  await expect(names(page)).toHaveText(["notes.txt"]);
  await press(page, "Enter", "ArrowDown");
  const saving = page.waitForEvent("download");
  await press(page, "d");
  expect((await saving).suggestedFilename()).toBe("notes.txt");

  await press(page, "Enter");
  await tabTo(page, page.getByRole("button", { name: "Edit" }));
  await press(page, "Enter");
  await expect(page.getByLabel("Edit the file")).toBeFocused();
  await page.keyboard.type("more ");
  await press(page, "ControlOrMeta+s");
  await expect(toast(page, "Saved")).toBeVisible();
  expect(await textOf(volume.api, "notes.txt")).toBe("more text");
  await press(page, "ControlOrMeta+z");
  await expect(page.getByLabel("File contents")).toHaveText("text");
});

test("a volume is renamed and deleted by keyboard", async ({ page, volume }) => {
  const name = `${volume.name}-2`;
  await page.goto(volume.href());
  await tabTo(page, page.getByRole("navigation", { name: "Volume" }).getByRole("link", { name: "Settings" }));
  await press(page, "Enter");
  await tabTo(page, page.getByRole("button", { name: /^Rename/ }));
  await press(page, "Enter");
  await expect(page.getByLabel("New name")).toBeFocused();
  await press(page, "ControlOrMeta+a");
  await page.keyboard.type(`${name}\n`);
  await expect(page).toHaveURL(`/volumes/main/${name}/settings`);

  await tabTo(page, page.getByRole("button", { name: "Delete volume" }));
  await press(page, "Enter");
  await expect(page.getByLabel(`Type ${name} to confirm`)).toBeFocused();
  await page.keyboard.type(name);
  await expect(page.getByRole("dialog").getByRole("button", { name: "Delete volume" })).toBeEnabled();
  await press(page, "Enter");
  await expect(page).toHaveURL("/volumes/main");
  await expect(volume.api.info()).rejects.toMatchObject({ code: "VolumeNotFound" });
});
