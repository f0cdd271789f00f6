import { randomBytes } from "node:crypto";
import { rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { MiB } from "../lib/core/limits.ts";
import { dragFiles, dropFiles, writeTree } from "./support/drop.ts";
import { expect, expectAccessible } from "./support/fixtures.ts";
import { digest, entriesOf, test, textsOf } from "./support/uploads.ts";

const numbered = (count: number, pathOf: (index: number) => string) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [pathOf(index), `file ${index}`]));

test("a dropped folder arrives whole as one commit, and dropping it again sends only what is new", async ({
  page,
  volume,
  scratch,
  relay,
  tray,
  open,
}) => {
  const files = { ...numbered(250, (index) => `data/${index}.txt`), "data/empty.txt": "" };
  writeTree(scratch, { ...files, "data/nothing/": "" });
  utimesSync(join(scratch, "data/7.txt"), 1_600_000_000.25, 1_600_000_000.25);
  await open();
  await dropFiles(page, [join(scratch, "data")]);
  await expect(tray).toContainText("Uploaded 251 files");
  expect(await textsOf(volume.api)).toEqual(files);
  expect((await volume.api.stat("data/nothing")).entry.type).toBe("directory");
  expect((await volume.api.stat("data/7.txt")).entry.mtime).toBe(1_600_000_000.25);
  expect((await volume.api.info()).head).toBe(1);
  await expect(page.getByRole("row", { name: /data/ })).toBeVisible();

  writeTree(scratch, { "data/new.txt": "new" });
  relay.storedBytes = 0;
  await dropFiles(page, [join(scratch, "data")]);
  await page.getByRole("checkbox", { name: "Apply to all 251 conflicts" }).check();
  await page.getByRole("button", { name: "Skip" }).click();
  await expect(tray).toContainText("Uploaded 1 file · 3 B · 251 skipped");
  expect(relay.storedBytes).toBe(4 + "new".length);
  await tray.getByRole("button", { name: "Show files" }).first().click();
  await expect(tray.getByRole("listitem").filter({ hasText: /^data\/0.txt/ })).toContainText("Skipped");
  await expectAccessible(page);
});

test("odd names arrive exactly, on a plain-HTTP origin too", async ({ page, server, volume, tray, drop }) => {
  const names = ["a#b", "a&b", "a+b", "a?b", "100%/a%20b", "100%/a b", "it's", "模型 v1.bin", "run/x", "run /x"];
  names.push("e\u0301", "-x $(y).bin", "back\\slash", "line\nbreak", ".hidden", "__proto__/x");
  const files = Object.fromEntries(names.map((name) => [name, `in ${name}`]));
  await volume.api.commit({ operations: [{ op: "mkdir", path: "50% #1" }] });
  await page.goto(`http://lan.test:${server.port}${volume.href("50% #1")}`);
  await page.getByLabel("Token").fill(server.token);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("button", { name: "Upload", exact: true }).first()).toBeVisible();
  expect(await page.evaluate(() => [isSecureContext, "subtle" in crypto])).toEqual([false, false]);

  await drop(files);
  await expect(tray).toContainText(`Uploaded ${names.length} files`);
  expect(await textsOf(volume.api)).toEqual(Object.fromEntries(names.map((name) => [`50% #1/${name}`, files[name]])));
});

test("the target is named while dragging, and a folder row takes the drop", async ({
  page,
  volume,
  scratch,
  tray,
  open,
}) => {
  await volume.write({ "runs/best/old.txt": "old" });
  writeTree(scratch, { "a.txt": "a" });
  await open("runs");
  const hint = page.getByText("Drop to upload to");
  const drag = await dragFiles(page, [join(scratch, "a.txt")]);
  await expect(hint).toHaveText(`Drop to upload to ${volume.name}/runs`);
  await expectAccessible(page);
  await drag.moveTo(page.getByRole("row", { name: /best/ }));
  await expect(hint).toHaveText(`Drop to upload to ${volume.name}/runs/best`);
  await drag.drop();
  await expect(hint).toBeHidden();
  await expect(tray).toContainText("Uploaded 1 file");
  expect(await textsOf(volume.api)).toEqual({ "runs/best/a.txt": "a", "runs/best/old.txt": "old" });
});

test("files come by the pickers, with the keyboard alone, and by pasting", async ({
  page,
  volume,
  scratch,
  tray,
  open,
}) => {
  writeTree(scratch, { "a.txt": "a", "b.txt": "b", "set/c.txt": "c", "set/deep/d.txt": "d" });
  await open();
  for (const [item, chosen] of [
    ["Upload files", ["a.txt", "b.txt"]],
    ["Upload a folder", ["set"]],
  ] as const) {
    await page.getByRole("button", { name: "Upload", exact: true }).first().press("Enter");
    const picker = page.waitForEvent("filechooser");
    await page.getByRole("menuitem", { name: item }).press("Enter");
    await (await picker).setFiles(chosen.map((name) => join(scratch, name)));
  }
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    for (const text of ["one", "two"]) clipboardData.items.add(new File([text], "image.png"));
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await expect(tray).toContainText("3 uploads complete");
  expect(await textsOf(volume.api)).toEqual({
    "a.txt": "a",
    "b.txt": "b",
    "set/c.txt": "c",
    "set/deep/d.txt": "d",
    "image.png": "one",
    "image (2).png": "two",
  });
  await tray.getByRole("button", { name: "Close uploads" }).press("Enter");
  await expect(tray).toBeHidden();
});

test("2 MB with 1 MB of quota left is refused before sending, and a retry works once there is room", async ({
  page,
  volume,
  relay,
  tray,
  open,
  drop,
}) => {
  const bytes = randomBytes(2 * MiB);
  await volume.api.update({ quotaMiB: 1 });
  await open();
  await drop({ "big.bin": bytes });
  await expect(tray.getByRole("alert")).toContainText("2.0 MiB");
  await expect(tray.getByRole("alert")).toContainText("1.0 MiB");
  expect(relay.blockRequests).toBe(0);
  await expectAccessible(page);

  await volume.api.update({ quotaMiB: 2 });
  await tray.getByRole("button", { name: "Retry" }).click();
  await expect(tray).toContainText("Upload complete");
  expect(digest(await volume.api.readFile("big.bin"))).toBe(digest(bytes));
});

test("files that vanish, change or have no Unicode name are listed, and the rest can be published", async ({
  page,
  volume,
  scratch,
  tray,
  open,
}) => {
  await volume.write({ "set/asked.txt": "old" });
  writeTree(scratch, { "set/asked.txt": "new", "set/good.txt": "good", "set/gone.txt": "x", "set/edited.txt": "x" });
  writeFileSync(Buffer.from(join(scratch, "set/caf\xe9.txt"), "latin1"), "x");
  await open();
  await dropFiles(page, [join(scratch, "set")]);
  await expect(page.getByRole("dialog")).toContainText("asked.txt already exists");
  rmSync(join(scratch, "set/gone.txt"));
  writeFileSync(join(scratch, "set/edited.txt"), "longer now");
  utimesSync(join(scratch, "set/edited.txt"), 1, 1);
  await page.getByRole("button", { name: "Replace" }).click();

  const problems = page.getByRole("dialog", { name: "3 items could not be read" }).getByRole("listitem");
  await expect(problems).toHaveText([/not be valid Unicode/, /edited.txt.*changed/, /gone.txt.*deleted/]);
  expect((await volume.api.info()).head).toBe(1);
  await expectAccessible(page);
  await page.getByRole("button", { name: "Publish the rest" }).press("Enter");
  await expect(tray).toContainText("Uploaded 2 files · 7 B · 3 unreadable");
  expect(await textsOf(volume.api)).toEqual({ "set/asked.txt": "new", "set/good.txt": "good" });
});

test("a picked file that grows before it is sent never arrives torn", async ({ page, volume, scratch, open }) => {
  await volume.write({ "a.log": "old" });
  writeTree(scratch, { "a.log": "start", "b.txt": "b" });
  await open();
  await page.getByRole("button", { name: "Upload", exact: true }).click();
  const picker = page.waitForEvent("filechooser");
  await page.getByRole("menuitem", { name: "Upload files" }).click();
  await (await picker).setFiles([join(scratch, "a.log"), join(scratch, "b.txt")]);
  await expect(page.getByRole("dialog")).toBeVisible();
  // The new bytes would pass for a block of their own, and so for the next file.
  writeFileSync(join(scratch, "a.log"), "START\0\0\0\x01x");
  utimesSync(join(scratch, "a.log"), 1, 1);
  await page.getByRole("button", { name: "Replace" }).click();
  await page.getByRole("button", { name: "Publish the rest" }).click();
  await expect.poll(() => textsOf(volume.api)).toEqual({ "a.log": "old", "b.txt": "b" });
});

test("10,000 files go in few requests behind a 1 MiB limit, while the page stays usable", async ({
  page,
  volume,
  relay,
  tray,
  open,
  drop,
}) => {
  const gate = relay.holdAfter(4);
  await open();
  await drop(numbered(10_000, (index) => `many/${index % 10}/${"long-name-".repeat(12)}${index}.txt`));
  await expect(tray).toContainText("1,000 of 10,000 files", { timeout: 60_000 });
  await tray.getByRole("button", { name: "Show files" }).click();
  await expect(tray.getByText("many/0/").first()).toBeVisible();
  expect(await tray.getByRole("listitem").count()).toBeLessThan(30);
  await page.getByRole("link", { name: "History" }).click();
  await expect(page).toHaveURL(/history$/);

  gate.release();
  relay.rule = ({ size, response, forward }) => (size > MiB ? response.writeHead(413).end() : forward());
  await expect(tray).toContainText("Uploaded 10,000 files", { timeout: 60_000 });
  expect(relay.blockRequests).toBe(40);
  expect(await volume.api.info()).toMatchObject({ head: 1, fileCount: 10_000 });
  for (const { path, size } of (await entriesOf(volume.api)).filter(({ type }) => type === "file")) {
    if (size !== `file ${/\d+(?=\.txt)/.exec(path)}`.length) throw new Error(`${path} has the wrong size.`);
  }
});
