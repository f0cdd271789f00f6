import { KiB } from "../../lib/core/limits.ts";
import { trainingLog } from "../../lib/preview/testing/training-run.ts";
import { renameRow, textOf } from "../support/dashboard.ts";
import { writeParts } from "../support/large-files.ts";
import { countFileBytes, expect, expectAccessible, test } from "./support.ts";

const press = (preview, name) => preview.getByRole("button", { name, exact: true }).press("Enter");
const utf16 = (text) => Buffer.from(text, "utf16le");

test("code is highlighted and can be searched", async ({ page, volume, open }) => {
  await volume.write({ "TRAIN.PY": 'import torch  # needle\n\ndef main(rate=0.1):\n    return "needle"\n' });
  const preview = await open("TRAIN.PY");
  await expect(preview.locator(".tok-keyword")).toHaveText(["import", "def", "return"]);
  await press(preview, "Find");
  await page.keyboard.type("needle");
  await expect(preview.locator(".cm-searchMatch")).toHaveCount(2);
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await expect(preview.locator(".cm-searchMatch")).toHaveCount(0);
  await page.keyboard.press("Escape");
  await expect(preview).toBeHidden();
});

for (const [encoding, bytesOf] of Object.entries({
  "windows-1252": (text) => Buffer.from(text.replace("€", "\x80"), "latin1"),
  "utf-16le": (text) => utf16(`\ufeff${text}`),
  "utf-16be": (text) => utf16(text).swap16(),
  "utf-8": (text) => Buffer.from(`\ufeff${text}`),
})) {
  test(`saving ${encoding} changes only what was edited`, async ({ page, volume, open }) => {
    const text = "café 5 €\r\nsecond\nthird\rlast";
    const blocks = await volume.api.writeBlocks([bytesOf(text)]);
    await volume.api.commit({ operations: [{ op: "put", path: "a.txt", blocks, mode: 0o755 }] });
    const stored = async () => Buffer.from(await volume.api.readFile("a.txt"));
    const preview = await open("a.txt");
    await expect(preview).toContainText("café 5 €");
    await expect(preview.getByLabel("Encoding")).toHaveValue(encoding);

    await press(preview, "Edit");
    await press(preview, "Save");
    await expect(preview.getByRole("button", { name: "Edit" })).not.toHaveAttribute("aria-busy");
    expect(await stored()).toEqual(bytesOf(text));

    await press(preview, "Edit");
    await expect(preview.getByLabel("Edit the file")).toBeFocused();
    await page.keyboard.type("né\n");
    await page.keyboard.press("ControlOrMeta+s");
    await expect(preview.getByLabel("File contents")).toContainText("né");
    expect(await stored()).toEqual(bytesOf(`né\r\n${text}`));
    expect((await volume.api.stat("a.txt")).entry.mode).toBe(0o755);
  });
}

test("an edit outlasts a look at another file, and never replaces someone else's", async ({ page, volume, open }) => {
  await volume.write({ "a.txt": "first\n", "b.txt": "other\n" });
  const preview = await open("a.txt");
  await press(preview, "Edit");
  await preview.getByLabel("Edit the file").pressSequentially("mine ");
  await press(preview, "Next file");
  await expect(preview).toContainText("other");
  await volume.write({ "a.txt": "theirs\n" });
  await press(preview, "Previous file");
  await press(preview, "Save");
  await expect(preview.getByRole("alert")).toContainText("Not saved. Someone else changed this file");
  await expect(preview.getByLabel("Edit the file")).toHaveText("mine first");
  expect(Buffer.from(await volume.api.readFile("a.txt")).toString()).toBe("theirs\n");
  await expectAccessible(page);
  await press(preview, "Cancel");
  await press(page, "Discard");
  await expect(preview.getByLabel("File contents")).toHaveText("theirs");
});

test("an edit follows its file when that is renamed", async ({ page, volume, open }) => {
  await volume.write({ "a.txt": "first\n" });
  const preview = await open("a.txt");
  await press(preview, "Edit");
  await preview.getByLabel("Edit the file").pressSequentially("mine ");
  await renameRow(page, "a.txt", "b.txt");
  await expect(preview.getByRole("heading")).toHaveText("b.txt");
  await expect(preview.getByLabel("Edit the file")).toHaveText("mine first");
  await press(preview, "Save");
  await expect.poll(() => textOf(volume.api, "b.txt")).toBe("mine first\n");
});

test("the encoding can be chosen, and a character that it lacks is never lost", async ({ page, volume, open }) => {
  await volume.write({ "a.txt": Buffer.from([0xe9]) });
  const preview = await open("a.txt");
  await preview.getByLabel("Encoding").selectOption("windows-1251");
  await expect(preview.getByLabel("File contents")).toHaveText("й");
  await press(preview, "Edit");
  await preview.getByLabel("Edit the file").focus();
  await page.keyboard.insertText("模");
  await press(preview, "Save");
  await expect(preview.getByRole("alert")).toContainText('has no "模", which is on line 1');
  await press(preview, "Save as UTF-8");
  await expect(preview.getByLabel("File contents")).toHaveText("模й");
  expect(Buffer.from(await volume.api.readFile("a.txt")).toString()).toBe("模й");
});

test("a 4 GiB log shows its start, then follows its end", async ({ page, volume, open }) => {
  const parts = [Buffer.from("the first line\n"), ...Array(1100).fill(Buffer.from(trainingLog(85_000)))];
  await writeParts(volume.api, "train.log", parts);
  const counted = countFileBytes(page);
  const preview = await open("train.log");
  await expect(preview).toContainText(/the first line.*Cut: the first 256 KiB of 4\.\d GiB/);
  await press(preview, "Follow");
  await expect(preview.getByText("step 85000")).toBeInViewport();
  await writeParts(volume.api, "train.log", [...parts, Buffer.from("ERROR out of memory\n")]);
  await expect(preview.getByText("out of memory")).toBeInViewport();
  expect(counted.bytes).toBeGreaterThan(512 * KiB);
  expect(counted.bytes).toBeLessThan(1024 * KiB);
  await expectAccessible(page);
});

test("every kind of name opens its own file", async ({ volume, open }) => {
  const names = ["a#b", "a&b", "a+b", "a?b", "100%/a%20b", "100%/a b", "it's", "模型 v1.bin"];
  await volume.write(Object.fromEntries(names.map((name) => [name, `I am ${name}.`])));
  for (const name of names) await expect((await open(name)).getByLabel("File contents")).toHaveText(`I am ${name}.`);
});

test("an earlier commit is read as it was, and cannot be edited", async ({ page, volume }) => {
  await volume.write({ "a.txt": "old" });
  await volume.write({ "a.txt": "new" });
  await page.goto(`${volume.href("a.txt")}?at=1`);
  await expect(page.getByLabel("File contents")).toHaveText("old");
  await expect(page.getByRole("button", { name: "Edit" })).toHaveCount(0);
});
