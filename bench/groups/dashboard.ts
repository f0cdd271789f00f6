import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BrowserContext, chromium, type Page } from "@playwright/test";
import { dropFiles } from "../../e2e/support/drop.ts";
import { sumOf } from "../../lib/core/collections.ts";
import { GiB, KiB } from "../../lib/core/limits.ts";
import { sleep } from "../../lib/core/time.ts";
import { findBrowser } from "../../scripts/lib/browser.mjs";
import { type Bench, type BenchVolume, newVolume, tome } from "../support/bench.ts";
import { randomFile, randomTree, spreadPaths } from "../support/inputs.ts";
import { alternate, run, seconds, settle } from "../support/measure.ts";
import { flatVolume } from "./listings.ts";

/** The least that a page can do with a drop: one PUT for each file, on the browser's six connections. */
const BARE_PAGE = `<link rel="icon" href="data:,"><body style="height: 100vh; margin: 0"><script>
  const call = (target, method) => new Promise((resolve, reject) => target[method](resolve, reject));
  async function gather(entry, found) {
    if (entry.isFile) return found.push(entry);
    const reader = entry.createReader();
    for (let some; (some = await call(reader, "readEntries")).length > 0; ) for (const child of some) await gather(child, found);
  }
  ondragover = (event) => event.preventDefault();
  window.done = new Promise((resolve) => ondrop = async (event) => {
    event.preventDefault();
    const found = [];
    await gather(event.dataTransfer.items[0].webkitGetAsEntry(), found);
    const send = async () => {
      for (let entry; (entry = found.pop()); ) {
        await fetch(location.hash.slice(1) + entry.fullPath, { method: "PUT", body: await call(entry, "file") });
      }
    };
    resolve(Promise.all(Array.from({ length: 6 }, send)));
  });
</script>`;

const address = ({ server }: Bench, { name }: BenchVolume, path = "") =>
  `${server.url}/volumes/main/${name}/files${path}`;

async function withPage<Result>(context: BrowserContext, work: (page: Page) => Promise<Result>): Promise<Result> {
  const page = await context.newPage();
  try {
    return await work(page);
  } finally {
    await page.close();
  }
}

/** Opens a folder, and gives the time by the page's clock at which its first row was there. */
async function firstRow(page: Page, url: string): Promise<number> {
  await page.addInitScript(`window.firstRow = new Promise((resolve) => new MutationObserver(() => {
    if (document.querySelector('[role=grid] tbody a')) resolve(performance.now());
  }).observe(document, { childList: true, subtree: true }))`);
  await page.goto(url, { waitUntil: "commit" });
  await page.locator("[role=grid] tbody a").first().waitFor();
  return (await page.evaluate<number>("window.firstRow")) / 1000;
}

async function opening(bench: Bench, context: BrowserContext): Promise<void> {
  const [small, large] = [await flatVolume(bench, 100), await flatVolume(bench, 100_000)];
  const script = await withPage(context, async (page) => {
    const shown = await firstRow(page, address(bench, small, "/flat"));
    await page.waitForLoadState("load");
    const resources = await page.evaluate<PerformanceResourceTiming[]>(
      "performance.getEntriesByType('resource').map((each) => each.toJSON())",
    );
    return sumOf(resources, ({ name, startTime, encodedBodySize }) =>
      /\.js(\?|$)/.test(name) && startTime < shown * 1000 ? encodedBodySize : 0,
    );
  });
  bench.report({
    work: "Dashboard: script fetched before the first row, compressed",
    unit: "kB",
    tome: script / 1000,
    must: 300,
    aim: 200,
  });

  const open = (volume: BenchVolume) => () =>
    withPage(context, (page) => firstRow(page, address(bench, volume, "/flat")));
  // Neither side pays for the server's first sight of its volume.
  await open(large)();
  const times = await alternate(bench.runs, { small: open(small), large: open(large) });
  const work = "Dashboard: first rows of 100,000 entries";
  bench.report({ work, unit: "s", tome: times.large, against: ["of 100", times.small], must: 1.3, aim: 1 });
}

async function dropping(bench: Bench, context: BrowserContext, name: string) {
  const { folder, server, nginx } = bench;
  const source = join(folder, name);
  const verify = (copy: string) => run("diff", ["--recursive", "--brief", source, copy]);
  return alternate(bench.runs, {
    tome: (round) =>
      withPage(context, async (page) => {
        const volume = await newVolume(server);
        await volume.api.writeFile("first", "x");
        await firstRow(page, address(bench, volume));
        await sleep(500);
        settle();
        const time = await seconds(async () => {
          await dropFiles(page, [source]);
          while ((await volume.api.info()).head < 2) await sleep(25);
        });
        const copy = join(folder, `${name}-${round}`);
        await tome(server, "get", volume.name, name, copy);
        await verify(copy);
        return time;
      }),
    bare: (round) =>
      withPage(context, async (page) => {
        await page.goto(`${nginx.url}/bare.html#/${round}`);
        settle();
        const time = await seconds(async () => {
          await dropFiles(page, [source]);
          await page.evaluate("window.done");
          settle();
        });
        await verify(join(nginx.root, String(round), name));
        return time;
      }),
  });
}

export async function dashboard(bench: Bench): Promise<void> {
  const { folder, server, nginx, report } = bench;
  writeFileSync(join(nginx.root, "bare.html"), BARE_PAGE);
  const browser = await chromium.launch({ executablePath: findBrowser() });
  try {
    const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
    await context.request.post(`${server.url}/api/v1/session`, { data: { token: server.token } });
    await opening(bench, context);

    randomFile(join(folder, "big.bin"), GiB);
    const big = await dropping(bench, context, "big.bin");
    report({
      work: "Dashboard: drop 1 GiB",
      unit: "s",
      tome: big.tome,
      against: ["bare page", big.bare],
      must: 1.3,
      aim: 1,
    });
    randomTree(join(folder, "small"), spreadPaths(10_000, 100), 4 * KiB);
    const small = await dropping(bench, context, "small");
    report({
      work: "Dashboard: drop 10,000 files of 4 KiB",
      unit: "s",
      tome: small.tome,
      against: ["bare page", small.bare],
      must: 1.3,
      aim: 0.3,
    });
  } finally {
    await browser.close();
  }
}
