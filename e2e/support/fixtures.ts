import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect, type Page } from "@playwright/test";
import type { VolumeClient } from "../../lib/client/volume-client.ts";
import { randomText } from "../../lib/core/names.ts";
import { encodePath } from "../../lib/core/paths.ts";
import { type Server, startServer } from "./server.ts";

interface TestVolume {
  id: string;
  name: string;
  api: VolumeClient;
  /** The dashboard's address for a path in this volume. */
  href(path?: string): string;
  /** Writes files, replacing what is there. */
  write(files: Record<string, string | Uint8Array>): Promise<void>;
}

/** Browser tests: one server for all, and for each test a page signed in as an admin, a new volume and a folder. */
export const test = base.extend<{ volume: TestVolume; scratch: string }, { server: Server }>({
  server: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const server = await startServer();
      await use(server);
      await server.stop();
    },
    { scope: "worker" },
  ],
  baseURL: ({ server }, use) => use(server.url),
  page: async ({ page, server }, use) => {
    await page.request.post("/api/v1/session", { data: { token: server.token } });
    await use(page);
  },
  volume: async ({ server }, use) => {
    const name = `v-${randomText(8).toLowerCase()}`;
    const { id } = await server.api.createVolume({ name });
    const api = server.api.volume(id);
    await use({
      id,
      name,
      api,
      href: (path = "") => `/volumes/main/${name}/files${path ? `/${encodePath(path)}` : ""}`,
      async write(files) {
        for (const [path, content] of Object.entries(files)) await api.writeFile(path, content, { force: true });
      },
    });
  },
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  scratch: async ({}, use) => {
    const folder = mkdtempSync(join(tmpdir(), "tome-e2e-"));
    await use(folder);
    rmSync(folder, { recursive: true, force: true });
  },
});

/** Runs axe on what the page shows now, in light and in dark. */
export async function expectAccessible(page: Page) {
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await expect(page.locator("html")).toHaveClass(new RegExp(colorScheme));
    // The other mode opens a tab for each run, only to merge the results of frames from other origins.
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
    expect(violations.map(({ id, nodes }) => `${colorScheme} ${id}: ${nodes.map(({ html }) => html)}`)).toEqual([]);
  }
  await page.emulateMedia({ colorScheme: "light" });
}

export { expect };
