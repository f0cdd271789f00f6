import type { Page } from "@playwright/test";
import { chooseFromMenu, link, names, openFolder, row, selectionBar, toast } from "./support/dashboard.ts";
import { expect, test } from "./support/fixtures.ts";
import { startServer } from "./support/server.ts";

const openStreams = async (pages: Page[]) => {
  const counts = await Promise.all(
    pages.map((page) => page.evaluate("streams.filter((s) => s.readyState === 1).length")),
  );
  return counts.map(Number);
};

test("ten tabs on plain HTTP share one stream, and another takes over when its tab closes", async ({
  context,
  server,
  volume,
}) => {
  await volume.write({ "a.txt": "a" });
  await context.addInitScript(`
    window.streams = [];
    window.EventSource = class extends EventSource {
      constructor(url) { super(url); streams.push(this); }
    };`);
  const origin = `http://lan.test:${server.port}`;
  const tabs: Page[] = [];
  for (let count = 0; count < 10; count++) {
    const tab = await context.newPage();
    if (count === 0) {
      await tab.goto(`${origin}/login#token=${server.token}`);
      await expect(tab).toHaveURL(/volumes/);
      expect(await tab.evaluate("'locks' in navigator")).toBe(false);
    }
    await openFolder(tab, origin + volume.href());
    tabs.push(tab);
  }
  const expectOneStreamBrings = async (name: string) => {
    await expect.poll(async () => (await openStreams(tabs)).filter(Boolean)).toEqual([1]);
    await volume.write({ [name]: "x" });
    for (const tab of tabs) await expect(link(tab, name)).toBeVisible();
  };
  await expectOneStreamBrings("b.txt");
  await tabs.splice((await openStreams(tabs)).indexOf(1), 1)[0].close();
  await expectOneStreamBrings("c.txt");
});

test("changes arrive by polling where a proxy holds the events back", async ({ page, volume }) => {
  await volume.write({ "a.txt": "a", "b.txt": "b" });
  await page.route("**/api/v1/events", () => {});
  await openFolder(page, volume.href());
  await row(page, "a.txt").click();
  await volume.write({ "c.txt": "c" });
  await expect(names(page)).toHaveText(["a.txt", "b.txt", "c.txt"]);

  await volume.api.commit({ operations: [{ op: "remove", path: "a.txt" }] });
  await expect(names(page)).toHaveText(["b.txt", "c.txt"]);
  await expect(selectionBar(page)).toBeHidden();
});

test("a page says when the server is away, and catches up when it is back", async ({ page, scratch }) => {
  let server = await startServer({ data: scratch });
  try {
    const { id } = await server.api.createVolume({ name: "runs" });
    await server.api.volume(id).writeFile("a.txt", "a");
    await openFolder(page, `${server.url}/login?next=/volumes/main/runs/files#token=${server.token}`);
    await server.stop();
    // The first sign of a user fetches the rest of the dashboard, which must be allowed to fail.
    await page.mouse.move(10, 10);
    await expect(page.getByText("Reconnecting")).toBeVisible();
    await expect(link(page, "a.txt")).toBeVisible();

    server = await startServer({ data: scratch, port: server.port, token: server.token });
    await server.api.volume(id).writeFile("b.txt", "b");
    await expect(link(page, "b.txt")).toBeVisible();
    await expect(page.getByText("Reconnecting")).toBeHidden();
    await chooseFromMenu(page, "b.txt", "Delete");
    await expect(toast(page, "Deleted b.txt")).toBeVisible();
    await page.getByRole("button", { name: "Download the volume" }).hover();
    await expect(page.getByText("Download the volume")).toBeVisible();
  } finally {
    await server.stop();
  }
});
