import { join } from "node:path";
import { startRelay } from "../../lib/store/testing/relay.ts";
import { link, openFolder, textOf } from "../support/dashboard.ts";
import { dropFiles, writeTree } from "../support/drop.ts";
import { test as base, expect } from "../support/fixtures.ts";
import { newCluster } from "./support.ts";

/** `server` and `other` share the stores. `other` reaches the database through a relay. */
const test = base.extend({
  cluster: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const cluster = await newCluster();
      await use(cluster);
      await cluster.stop();
    },
    { scope: "worker" },
  ],
  server: [async ({ cluster }, use) => use(await cluster.start()), { scope: "worker" }],
  other: async ({ cluster }, use) => {
    const relay = await startRelay(cluster.databaseUrl);
    const server = await cluster.start({ env: { TOME_DATABASE_URL: relay.url } });
    await use({ ...server, relay });
    await server.stop();
    relay.stop();
  },
});

test("a file dropped through one server appears live on the other, also after that one was cut off", async ({
  page,
  browser,
  other,
  volume,
  scratch,
}) => {
  await volume.write({ "first.txt": "1" });
  const elsewhere = await browser.newContext({ baseURL: other.url });
  // The sign-in that one server gave is good on the other.
  await elsewhere.addCookies(await page.context().cookies());
  const watcher = await elsewhere.newPage();
  const listening = watcher.waitForResponse(/\/events/);
  await openFolder(watcher, volume.href());
  await listening;

  await openFolder(page, volume.href());
  await dropFiles(page, [join(writeTree(scratch, { "dropped.txt": "dropped" }), "dropped.txt")]);
  await expect(link(watcher, "dropped.txt")).toBeVisible();
  expect(await textOf(other.api.volume(volume.id), "dropped.txt")).toBe("dropped");

  other.relay.cut();
  await volume.write({ "unannounced.txt": "2" });
  other.relay.mend();
  await expect(link(watcher, "unannounced.txt")).toBeVisible();
  await elsewhere.close();
});
