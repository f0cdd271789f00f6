import type { Page } from "@playwright/test";
import { commitOperations } from "../../lib/client/staging.ts";
import type { VolumeClient } from "../../lib/client/volume-client.ts";
import { expect } from "./fixtures.ts";

export const table = (page: Page) => page.getByRole("grid", { name: "Files" });
export const link = (page: Page, name: string) => table(page).getByRole("link", { name, exact: true });
export const names = (page: Page) => table(page).getByRole("link");
export const selectionBar = (page: Page) => page.getByRole("region", { name: "Selection" });
export const toast = (page: Page, text: string) => page.locator("[data-sonner-toast]").filter({ hasText: text });

export function row(page: Page, name: string) {
  return table(page)
    .getByRole("row")
    .filter({ has: page.getByRole("link", { name, exact: true }) });
}

/** Opens a folder and waits for its rows. */
export async function openFolder(page: Page, href: string) {
  await page.goto(href);
  await expect(names(page).first()).toBeVisible();
}

export async function chooseFromMenu(page: Page, name: string, item: string) {
  await row(page, name).click({ button: "right" });
  await page.getByRole("menuitem", { name: item, exact: true }).click();
}

export async function renameRow(page: Page, name: string, to: string) {
  await chooseFromMenu(page, name, "Rename");
  await page.getByRole("textbox", { name: "New name" }).fill(to);
  await page.keyboard.press("Enter");
}

/** Every path in a volume, as the server has it. */
export async function pathsIn(api: VolumeClient) {
  return (await api.entries({ recursive: true })).items.map(({ path }) => path).sort();
}

export async function textOf(api: VolumeClient, path: string) {
  return new TextDecoder().decode(await api.readFile(path));
}

export const numbered = (index: number) => `file-${String(index).padStart(6, "0")}`;

/** Fills a folder with empty files, each a second newer than the one before. */
export async function fillFolder(api: VolumeClient, folder: string, count: number) {
  const put = (index: number) => ({
    op: "put" as const,
    path: `${folder}/${numbered(index)}`,
    blocks: [],
    mtime: 1e9 + index,
  });
  await commitOperations(
    api,
    Array.from({ length: count }, (_, index) => put(index)),
  );
}

/** Keeps the page from hearing of others' changes, as if they had come a moment too late. */
export async function freezeLiveUpdates(page: Page) {
  await page.addInitScript(() => Object.defineProperty(document, "hidden", { value: true }));
}
