import { deepStrictEqual, ok } from "node:assert";
import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { KiB } from "../../lib/core/limits.ts";
import { randomText } from "../../lib/core/names.ts";
import { sleep } from "../../lib/core/time.ts";
import { type Bench, newVolume, tome } from "../support/bench.ts";
import { spreadPaths, stageFiles } from "../support/inputs.ts";
import { alternate, median, quantile, run, seconds, typicalSeconds } from "../support/measure.ts";
import { flatVolume } from "./listings.ts";

const WRITER_SCRIPT = `
count = 0
function request()
  count = count + 1
  return wrk.format("PUT", wrk.path .. "/" .. count, nil, string.rep(string.format("%16d", count), 256))
end`;

/** Three seconds of requests from wrk, none of which may fail. */
async function rate(
  connections: number,
  url: string,
  ...options: string[]
): Promise<{ perSecond: number; total: number }> {
  const output = await run("wrk", ["-t1", `-c${connections}`, "-d3s", "--timeout", "30s", ...options, url]);
  ok(!/Non-2xx|Socket errors/.test(output), output);
  return {
    perSecond: Number(/Requests\/sec:\s*([\d.]+)/.exec(output)?.[1]),
    total: Number(/(\d+) requests in/.exec(output)?.[1]),
  };
}

export async function load(bench: Bench): Promise<void> {
  const { runs, folder, server, rclone, report } = bench;
  // Unlike TOME_ADMIN_TOKEN, a stored token is looked up for each request.
  const token = (await tome(server, "token", "create", `bench-${randomText(6)}`, "--role", "editor")).trim();
  const signedIn = ["-H", `Authorization: Bearer ${token}`];
  const files = (id: string) => `${server.url}/api/v1/volumes/${id}/files`;
  const [volume, bytes] = [await newVolume(server), randomBytes(4 * KiB)];
  await volume.api.writeFile("small.bin", bytes);
  await fetch(`${rclone.url}/small.bin`, { method: "PUT", body: bytes });
  deepStrictEqual(Buffer.from(await volume.api.readFile("small.bin")), bytes);
  // The first seconds of a new server go to compiling its code.
  await rate(16, `${files(volume.id)}/small.bin`, ...signedIn);
  const reads = await alternate(runs, {
    tome: async () => (await rate(16, `${files(volume.id)}/small.bin`, ...signedIn)).perSecond,
    rclone: async () => (await rate(16, `${rclone.url}/small.bin`)).perSecond,
  });
  report({
    work: "Signed-in reads of 4 KiB, 16 connections",
    unit: "/s",
    tome: reads.tome,
    against: ["rclone", reads.rclone],
    must: 0.7,
    aim: 1.5,
  });

  const script = join(folder, "writer.lua");
  writeFileSync(script, WRITER_SCRIPT);
  const writers = (connections: number) => async () => {
    const { id, api } = await newVolume(server);
    const { perSecond, total } = await rate(connections, `${files(id)}/w`, "-s", script, ...signedIn);
    // This one queues behind the writes that wrk left under way.
    await api.writeFile("last", "x");
    ok((await api.info()).head > total);
    return perSecond;
  };
  const commits = await alternate(runs, { many: writers(200), few: writers(5) });
  report({
    work: "Commits by 200 small writers",
    unit: "/s",
    tome: commits.many,
    against: ["by 5", commits.few],
    must: 1,
    aim: 3,
  });

  await besideLargeCommit(bench);
}

async function besideLargeCommit(bench: Bench): Promise<void> {
  const { api } = await flatVolume(bench, 1000);
  const list = () => api.entries({ path: "flat", limit: 200 });
  const figures = { idle: [] as number[], listing: [] as number[], writer: [] as number[], commit: [] as number[] };
  for (let round = 0; round < bench.runs; round++) {
    figures.idle.push(await typicalSeconds(list, 101));
    const staging = await stageFiles(
      api,
      spreadPaths(100_000, 1000).map((path) => `run-${round}/${path}`),
    );
    let running = true;
    const sample = async (work: (count: number) => Promise<unknown>, pause: number) => {
      const times: number[] = [];
      for (; running; await sleep(pause)) times.push(await seconds(() => work(times.length)));
      return times;
    };
    const sampling = Promise.all([
      sample(list, 2),
      sample((count) => api.writeFile(`other/${round}-${count}`, "x"), 50),
    ]);
    figures.commit.push(await seconds(() => staging.publish()));
    running = false;
    const [listings, writes] = await sampling;
    figures.listing.push(quantile(listings, 0.99));
    figures.writer.push(Math.max(...writes));
  }
  const work = "Listing during a 100,000-file commit, p99";
  bench.report({
    work,
    unit: "s",
    tome: median(figures.listing),
    against: ["idle median", median(figures.idle)],
    must: 20,
    aim: 5,
  });
  bench.report({
    work: "Another writer's longest wait then",
    unit: "s",
    tome: median(figures.writer),
    against: ["that commit", median(figures.commit)],
  });
}
