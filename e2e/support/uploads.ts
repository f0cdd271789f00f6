import { createHash } from "node:crypto";
import { join } from "node:path";
import type { Locator } from "@playwright/test";
import { allItems } from "../../lib/client/pages.ts";
import type { VolumeClient } from "../../lib/client/volume-client.ts";
import { collect } from "../../lib/core/collections.ts";
import { dropFiles, writeTree } from "./drop.ts";
import { test as base, expect } from "./fixtures.ts";
import { startUploadProxy } from "./upload-proxy.ts";

interface Fixtures {
  /** Playwright has its own fixture named `proxy`. */
  relay: Awaited<ReturnType<typeof startUploadProxy>>;
  tray: Locator;
  /** Opens a folder of the test's volume through the relay, ready for a drop. */
  open(path?: string): Promise<void>;
  /** Writes local files and drops them, or the folders that hold them, on the page. */
  drop(files: Parameters<typeof writeTree>[1]): Promise<void>;
}

export const test = base.extend<Fixtures>({
  relay: async ({ server }, use) => {
    const relay = await startUploadProxy(server.url);
    await use(relay);
    relay.stop();
  },
  tray: ({ page }, use) => use(page.getByRole("region", { name: "Uploads", includeHidden: true })),
  open: ({ page, relay, volume }, use) =>
    use(async (path) => {
      await page.goto(relay.url + volume.href(path));
      await expect(page.getByRole("button", { name: "Upload", exact: true }).first()).toBeVisible();
    }),
  drop: ({ page, scratch }, use) =>
    use((files) => {
      writeTree(scratch, files);
      return dropFiles(page, [...new Set(Object.keys(files).map((path) => join(scratch, path.split("/")[0])))]);
    }),
});

export const digest = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest("hex");

export const entriesOf = (volume: VolumeClient) =>
  collect(allItems((cursor) => volume.entries({ recursive: true, cursor })));

/** The text of every file in a volume, by path. */
export async function textsOf(volume: VolumeClient) {
  const texts: Record<string, string> = {};
  for (const { path, type } of await entriesOf(volume)) {
    if (type === "file") texts[path] = new TextDecoder().decode(await volume.readFile(path));
  }
  return texts;
}
