import { readFileSync } from "node:fs";
import { baseName } from "../lib/core/paths.ts";
import { chooseFromMenu, link, names, openFolder, pathsIn, renameRow, row } from "./support/dashboard.ts";
import { expect, test } from "./support/fixtures.ts";

const FOLDER = "100%";
const NAMES = ["a#b", "a&b", "a+b", "a?b", "a%20b", "a b", "it's", "模型 v1.bin", "a\\b", "%2e%2e", "x.rsc", "[a]"];

test("awkward names are exact through link, reload, preview, download, rename and delete", async ({ page, volume }) => {
  test.slow();
  await volume.write(Object.fromEntries(NAMES.map((name) => [`${FOLDER}/${name}`, `content of ${name}`])));
  await openFolder(page, volume.href());
  await link(page, FOLDER).click();
  await expect(names(page)).toHaveCount(NAMES.length);

  for (const name of NAMES) {
    await link(page, name).click();
    await expect(page).toHaveURL((url) => url.pathname === volume.href(`${FOLDER}/${name}`));
    await page.reload();
    await expect(page.getByText(`content of ${name}`, { exact: true })).toBeVisible();

    const saving = page.waitForEvent("download");
    await chooseFromMenu(page, name, "Download");
    expect(readFileSync(await (await saving).path(), "utf8")).toBe(`content of ${name}`);

    await renameRow(page, name, `${name}#2`);
    await expect(page).toHaveURL((url) => url.pathname === volume.href(`${FOLDER}/${name}#2`));
    await chooseFromMenu(page, `${name}#2`, "Delete");
    const left = NAMES.slice(NAMES.indexOf(name) + 1).sort();
    await expect.poll(async () => (await pathsIn(volume.api)).slice(1).map(baseName)).toEqual(left);
  }
});

test("a trailing space shows, and deleting that folder spares its twin", async ({ page, volume }) => {
  await volume.write({ "run/kept": "1", "run /lost": "2", "two\nlines": "3" });
  await openFolder(page, volume.href());
  await expect(names(page)).toHaveText(["run", "run␣", "two\\nlines"]);

  await link(page, "run␣").click();
  await page.reload();
  await expect(names(page)).toHaveText(["lost"]);
  await page.goBack();

  await row(page, "run␣").click();
  await page.keyboard.press("Delete");
  await expect.poll(() => pathsIn(volume.api)).toEqual(["run", "run/kept", "two\nlines"]);
});

test("search ignores Unicode form and case, in the folder or the whole volume", async ({ page, volume }) => {
  await volume.write({ "cafe\u0301.txt": "1", "tea.txt": "2", "deep/er/CAFÉ.md": "3" });
  await openFolder(page, volume.href());
  await page.keyboard.press("/");
  await page.keyboard.type("é");
  await expect(names(page)).toHaveText(["cafe\u0301.txt"]);

  await page.getByRole("button", { name: "Whole volume" }).click();
  await expect(names(page)).toHaveCount(2);
  await page.reload();
  await expect(row(page, "CAFÉ.md")).toContainText("deep/er");
  await chooseFromMenu(page, "CAFÉ.md", "Show in its folder");
  await expect(page).toHaveURL(volume.href("deep/er"));
  await expect(row(page, "CAFÉ.md")).toHaveAttribute("aria-selected", "true");
  await expect(page.getByRole("searchbox")).toHaveValue("");
});
