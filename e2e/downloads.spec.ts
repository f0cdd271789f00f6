import { randomBytes } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { LIMITS, MiB } from "../lib/core/limits.ts";
import { runProgram } from "./support/cli.ts";
import { chooseFromMenu, fillFolder, numbered, openFolder, row, selectionBar } from "./support/dashboard.ts";
import { expect, expectAccessible, test } from "./support/fixtures.ts";

async function saved(page: Page, start: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent("download"), start()]);
  return { name: download.suggestedFilename(), path: await download.path() };
}

/** The names in a zip's central directory. */
function membersOf(path: string): string[] {
  const zip = readFileSync(path);
  const members: string[] = [];
  for (let at = zip.readUInt32LE(zip.length - 6); zip.readUInt32LE(at) === 0x02014b50; ) {
    const [name, extra, comment] = [28, 30, 32].map((field) => zip.readUInt16LE(at + field));
    members.push(zip.toString("utf8", at + 46, at + 46 + name));
    at += 46 + name + extra + comment;
  }
  return members.filter((name) => !name.endsWith("/")).sort();
}

test("exactly 16 MB downloads; one byte more shows a command", async ({ page, volume }) => {
  const limit = LIMITS.browserDownloadBytes;
  await volume.write({ "fits.bin": new Uint8Array(limit), "over.bin": new Uint8Array(limit + 1) });
  await openFolder(page, volume.href());
  const file = await saved(page, () => chooseFromMenu(page, "fits.bin", "Download"));
  expect([file.name, statSync(file.path).size]).toEqual(["fits.bin", limit]);

  await chooseFromMenu(page, "over.bin", "Download");
  const dialog = page.getByRole("dialog", { name: "Download with the CLI" });
  await expect(dialog.getByRole("code").first()).toHaveText(`tome get ${volume.name} /over.bin`);
  await dialog.getByText("Get the CLI and sign in").click();
  await expectAccessible(page);
});

test("the offered lines install the CLI and fetch exactly that file, at that commit", async ({
  page,
  server,
  scratch,
}) => {
  const name = "-x $(y).bin";
  const bytes = randomBytes(20 * MiB);
  const { id } = await server.api.createVolume({ name: "large" }, "research");
  await server.api.volume(id).writeFile(name, bytes);
  await server.api.volume(id).writeFile(name, "later", { force: true });
  await openFolder(page, "/volumes/research/large/files?at=1");
  await chooseFromMenu(page, name, "Download");
  await page.getByText("Get the CLI and sign in").click();
  const [get, install] = await page.getByRole("dialog").getByRole("code").allTextContents();

  const cwd = join(scratch, "work");
  mkdirSync(cwd);
  const env = {
    ...server.env,
    HOME: scratch,
    PATH: `${scratch}/.local/bin:${process.env.PATH}`,
    no_proxy: "127.0.0.1",
  };
  expect(await runProgram("sh", ["-ec", `${install}\n${get}`], { env, cwd })).toMatchObject({ code: 0 });
  expect(readdirSync(cwd)).toEqual([name]);
  expect(readFileSync(join(cwd, name)).equals(bytes)).toBe(true);
});

test("a folder and a selection download as zips", async ({ page, volume }) => {
  await volume.write({ "run/a&b.txt": "1", "run/logs/x.log": "2", "run/skipped": "3" });
  await openFolder(page, volume.href());
  const folder = await saved(page, () => chooseFromMenu(page, "run", "Download"));
  expect(folder.name).toBe("run.zip");
  expect(membersOf(folder.path)).toEqual(["run/a&b.txt", "run/logs/x.log", "run/skipped"]);

  await row(page, "run").dblclick();
  await row(page, "logs").click();
  await row(page, "a&b.txt").click({ modifiers: ["Shift"] });
  const some = await saved(page, () => page.keyboard.press("d"));
  expect(membersOf(some.path)).toEqual(["a&b.txt", "logs/x.log"]);
});

test("a selection of more names than an address can hold downloads too", async ({ page, volume }) => {
  await fillFolder(volume.api, "many", 2000);
  await openFolder(page, volume.href("many"));
  await page.getByRole("checkbox", { name: "Select all" }).check();
  await page.getByRole("checkbox", { name: `Select ${numbered(0)}` }).uncheck();
  const zip = await saved(page, () => selectionBar(page).getByRole("button", { name: "Download" }).click());
  expect(membersOf(zip.path)).toEqual(Array.from({ length: 1999 }, (_, index) => numbered(index + 1)));
});

test("on plain HTTP a command is copied, and a refusal is never called copied", async ({ page, server, volume }) => {
  await page.goto(`http://lan.test:${server.port}/login?next=${volume.href()}#token=${server.token}`);
  const copy = page.getByRole("button", { name: "Copy command" });
  const command = `tome put ${volume.name} ./checkpoints`;
  await copy.click();
  expect(await page.evaluate("'clipboard' in navigator")).toBe(false);
  await expect(page.getByText("Copied")).toBeAttached();
  await page.getByRole("button", { name: "New folder" }).click();
  await page.getByLabel("Name").press("ControlOrMeta+v");
  await expect(page.getByLabel("Name")).toHaveValue(command);

  await page.reload();
  await page.evaluate("document.execCommand = () => false");
  await copy.click();
  await expect(page.getByText("The browser did not allow copying")).toBeVisible();
  await expect(page.getByText("Copied")).toHaveCount(0);
  expect(await page.evaluate("getSelection().toString()")).toBe(command);
});
