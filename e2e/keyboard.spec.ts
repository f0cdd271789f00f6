import type { Page } from "@playwright/test";
import { names, openFolder, pathsIn, row, selectionBar, table, toast } from "./support/dashboard.ts";
import { expect, expectAccessible, test } from "./support/fixtures.ts";

async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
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
  await press(page, "ControlOrMeta+z");
  await expect(names(page)).toHaveText(["old", "x.tar.gz"]);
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
