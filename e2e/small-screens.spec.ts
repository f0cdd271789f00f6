import type { Page } from "@playwright/test";
import { safetensorsFile } from "../lib/preview/testing/tensor-files.ts";
import { metricsCsv } from "../lib/preview/testing/training-run.ts";
import { TRANSFORMER_8B, transformerTensors } from "../lib/preview/testing/transformer.ts";
import { link, openFolder, row, selectionBar, table } from "./support/dashboard.ts";
import { expect, expectAccessible, test } from "./support/fixtures.ts";
import { writePadded } from "./support/large-files.ts";

test.use({ viewport: { width: 375, height: 740 }, hasTouch: true });

const LONG = "a-long-name-".repeat(12);

/** Controls past the window's edge that no sideways scrolling brings back. */
function controlsOutOfReach(page: Page) {
  return page.locator("button:visible, input:visible, select:visible").evaluateAll((controls) => {
    const scrolls = (element: Element | null) =>
      element !== null && (element.matches("section[tabindex], ol") || scrolls(element.parentElement));
    return controls
      .filter((control) => control.getBoundingClientRect().right > innerWidth + 1 && !scrolls(control))
      .map(({ outerHTML }) => outerHTML);
  });
}

test("every page fits 375 px, long names included", async ({ page, volume }) => {
  test.slow();
  await volume.api.update({ quotaMiB: 100_000, labels: { ["k".repeat(40)]: "v".repeat(60) } });
  await volume.write({ [`${LONG}/${LONG}.csv`]: metricsCsv(50), [`${LONG}/README.md`]: `# Notes\n\n${LONG}` });
  await writePadded(volume.api, "model.safetensors", safetensorsFile(transformerTensors(TRANSFORMER_8B)));
  const pages = {
    "/volumes/main": volume.name,
    [volume.href(LONG)]: "Notes",
    [volume.href(`${LONG}/${LONG}.csv`)]: "50 rows",
    [volume.href("model.safetensors")]: "Structure",
    [`${volume.href()}?at=1&search=long&scope=volume`]: "2 matches",
    [`/volumes/main/${volume.name}/settings`]: volume.id,
  };
  for (const [address, sign] of Object.entries(pages)) {
    await page.goto(address);
    await expect(page.getByRole("main")).toContainText(sign);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), address).toBe(375);
    expect(await controlsOutOfReach(page), address).toEqual([]);
    await expectAccessible(page);
  }
});

test("a shard's name is cut after its number", async ({ page, volume }) => {
  await volume.write({
    "model-00002-of-00004.safetensors": "",
    "diffusion_pytorch_model-00003-of-00004.safetensors": "",
  });
  await openFolder(page, volume.href());
  for (const number of ["-00002", "-00003"]) {
    await expect(table(page).getByText(number, { exact: true })).toBeInViewport({ ratio: 1 });
  }
});

test("a tap opens a row, and selects it once another is selected", async ({ page, volume }) => {
  await volume.write({ "a.txt": "first", "b.txt": "second" });
  await openFolder(page, volume.href());
  await row(page, "a.txt").tap();
  await expect(page.getByLabel("File contents")).toHaveText("first");
  await expect(table(page)).toBeHidden();
  await page.getByRole("button", { name: "Close preview" }).tap();

  await page.getByRole("checkbox", { name: "Select a.txt" }).tap();
  await link(page, "b.txt").tap();
  await expect(selectionBar(page)).toContainText("2 selected");
  expect(await controlsOutOfReach(page)).toEqual([]);
});
