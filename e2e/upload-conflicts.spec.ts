import { utimesSync } from "node:fs";
import { join } from "node:path";
import { dropFiles, writeTree } from "./support/drop.ts";
import { expect, expectAccessible } from "./support/fixtures.ts";
import { test, textsOf } from "./support/uploads.ts";

test("each conflict is asked about before sending, and replacing can be undone", async ({
  page,
  volume,
  scratch,
  relay,
  tray,
  open,
}) => {
  const before = { "a.txt": "old a", "b.txt": "old b", "b (2).txt": "taken", "c.txt": "old c" };
  await volume.write(before);
  writeTree(scratch, { "a.txt": "the new a", "b.txt": "new b", "c.txt": "new c" });
  utimesSync(join(scratch, "a.txt"), new Date(2020, 0, 15), new Date(2020, 0, 15));
  await open();
  await dropFiles(
    page,
    ["a.txt", "b.txt", "c.txt"].map((name) => join(scratch, name)),
  );

  const dialog = page.getByRole("dialog", { name: "a.txt already exists" });
  await expect(dialog.getByRole("group", { name: "Already there" })).toContainText(/Newer.*5 B/);
  await expect(dialog.getByRole("group", { name: "Your upload" })).toContainText(/9 B.*Jan 15, 2020/);
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await expect(tray).toContainText("3 names are taken");
  await tray.getByRole("button", { name: "Review" }).press("Enter");
  for (const choice of ["Replace", "Keep both"]) await page.getByRole("button", { name: choice }).press("Enter");
  expect(relay.blockRequests).toBe(0);
  await page.getByRole("button", { name: "Skip" }).press("Enter");
  await expect(tray).toContainText("Upload complete");
  expect(await textsOf(volume.api)).toEqual({ ...before, "a.txt": "the new a", "b (3).txt": "new b" });

  await expect(page.getByText("Replaced a.txt and added 1 file")).toBeVisible();
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(page.getByText("Undone")).toBeVisible();
  expect(await textsOf(volume.api)).toEqual(before);
});

test("known bytes under a name that holds other bytes are a conflict", async ({ page, volume, open, drop }) => {
  await volume.write({ "a.txt": "first", "b.txt": "second" });
  await open();
  await drop({ "b.txt": "first" });
  await page
    .getByRole("dialog", { name: "b.txt already exists" })
    .getByRole("button", { name: "Cancel upload" })
    .click();
  expect(await textsOf(volume.api)).toEqual({ "a.txt": "first", "b.txt": "second" });
});

test("replacing all spares folders, and a folder does not replace a file", async ({
  page,
  volume,
  tray,
  open,
  drop,
}) => {
  await volume.write({ "set/a": "old", "set/b/inner": "kept", "set/c": "kept" });
  await open();
  await drop({ "set/a": "new", "set/b": "file", "set/c/inner": "folder" });
  await page.getByRole("checkbox", { name: "Apply to all 3" }).check();
  await page.getByRole("button", { name: "Replace" }).click();
  await expect(page.getByRole("dialog")).toContainText("Only a file can replace a file");
  await expect(page.getByRole("button", { name: "Replace" })).toBeHidden();
  await page.getByRole("checkbox", { name: "Apply to all 2" }).check();
  await page.getByRole("button", { name: "Keep both" }).click();
  await expect(tray).toContainText("Upload complete");
  expect(await textsOf(volume.api)).toEqual({
    "set/a": "new",
    "set/b/inner": "kept",
    "set/b (2)": "file",
    "set/c": "kept",
    "set/c (2)/inner": "folder",
  });
});

test("what someone changes while the bytes are on their way is asked about again", async ({
  page,
  volume,
  relay,
  tray,
  open,
  drop,
}) => {
  await volume.write({ "set/changed": "old", "set/removed": "old", "set/untouched": "old" });
  const gate = relay.holdAfter(0);
  await open();
  await drop({ "set/changed": "mine", "set/created": "mine", "set/removed": "mine", "set/untouched": "mine" });
  await page.getByRole("checkbox", { name: "Apply to all 3" }).check();
  await page.getByRole("button", { name: "Replace" }).click();
  await expect.poll(() => gate.held.length).toBe(1);
  await volume.write({ "set/changed": "theirs", "set/created": "theirs" });
  await volume.api.commit({ operations: [{ op: "remove", path: "set/removed" }] });
  gate.release();

  await expect(page.getByRole("dialog", { name: "changed changed while you were uploading" })).toContainText("1 of 2");
  await page.getByRole("button", { name: "Keep both" }).click();
  await page.getByRole("button", { name: "Skip" }).click();
  await expect(tray).toContainText("Upload complete");
  expect(relay.blockRequests).toBe(1);
  expect(await textsOf(volume.api)).toEqual({
    "set/changed": "theirs",
    "set/changed (2)": "mine",
    "set/created": "theirs",
    "set/removed": "mine",
    "set/untouched": "mine",
  });
});
