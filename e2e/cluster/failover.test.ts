import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { ApiClient } from "../../lib/client/api-client.ts";
import { allItems } from "../../lib/client/pages.ts";
import { collect } from "../../lib/core/collections.ts";
import { MiB } from "../../lib/core/limits.ts";
import { seededBytes, sha256 } from "../../lib/core/testing/random.ts";
import { MINUTE, sleep } from "../../lib/core/time.ts";
import { startPostgres } from "../../scripts/lib/services.mjs";
import { runTome } from "../support/cli.ts";
import { scratchFolder } from "../support/scratch.ts";
import { TOME_BIN } from "../support/server.ts";
import { describeTree, writeTree } from "../support/trees.ts";
import { newCluster, startBalancer } from "./support.ts";

const WRITERS = 100;
const VOLUMES = ["shared", "b", "c", "d"];

/** Writers that each add one file after another, with the retries that any client has and no more. */
function startWriters(api: ApiClient) {
  const acknowledged: { volume: string; path: string; etag: string; commit: number }[] = [];
  const failures: unknown[] = [];
  let stopping = false;
  const write = async (writer: number) => {
    const volume = VOLUMES[writer % 2 === 0 ? 0 : 1 + (writer % 3)];
    for (let round = 0; !stopping; round++) {
      const path = `${writer}/${round}`;
      const bytes = seededBytes(path, 100 + writer * 100);
      // Without `force`, a retry that applied a second time would be refused.
      const { commit } = await api.volume(volume).writeFile(path, bytes);
      acknowledged.push({ volume, path, etag: sha256(bytes), commit });
    }
  };
  const running = Array.from({ length: WRITERS }, (_, writer) => write(writer).catch((error) => failures.push(error)));
  const stop = async () => {
    stopping = true;
    await Promise.all(running);
  };
  onTestFinished(stop);
  return {
    acknowledged,
    failures,
    stop,
    async more(count: number) {
      const goal = acknowledged.length + count;
      await expect.poll(() => failures[0] ?? acknowledged.length >= goal, { timeout: 2 * MINUTE }).toBe(true);
    },
  };
}

test("100 writers behind nginx lose nothing when a server is killed and PostgreSQL crashes", async () => {
  const postgres = await startPostgres();
  onTestFinished(postgres.stop);
  const cluster = await newCluster(postgres.env.TOME_DATABASE_URL);
  onTestFinished(cluster.stop);
  const [doomed, survivor] = await Promise.all([cluster.start(), cluster.start()]);
  const { url, stop } = await startBalancer([doomed, survivor]);
  onTestFinished(stop);
  const api = new ApiClient({ url, token: cluster.token });
  const env = { ...survivor.env, TOME_URL: url };
  for (const name of [...VOLUMES, "uploads"]) await api.createVolume({ name });

  // Fed from here, so that it is certainly under way through every fault.
  const large = seededBytes(0, 60 * MiB);
  const upload = spawn(process.execPath, [TOME_BIN, "put", "uploads", "-", "large.bin"], { env });
  onTestFinished(() => void upload.kill("SIGKILL"));
  const uploaded = Promise.all([once(upload, "close"), text(upload.stderr)]);
  const feed = (third: number) => upload.stdin.write(large.subarray(third * 20 * MiB, (third + 1) * 20 * MiB));
  upload.stdin.on("error", () => {});
  const cwd = scratchFolder();
  writeTree(cwd, Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`tree/${at}`, seededBytes(at, 20_000)])));

  feed(0);
  await expect.poll(async () => (await api.volume("uploads").info()).storedBytes, { timeout: MINUTE }).not.toBe(0);
  const writers = startWriters(api);
  await writers.more(150);
  const treeUploaded = runTome(["put", "uploads", "tree"], { env, cwd });
  feed(1);
  await writers.more(50);
  await doomed.kill();
  await writers.more(150);

  await postgres.crash();
  feed(2);
  upload.stdin.end();
  await expect(api.listVolumes({}, { retries: 0 })).rejects.toMatchObject({ code: "Unavailable" });
  await sleep(3000);
  await postgres.resume();
  await writers.more(150);
  const replacement = await cluster.start({ port: doomed.port });
  await Promise.all([replacement.api.collect({}), survivor.api.collect({}), writers.more(100)]);
  await writers.stop();

  expect(writers.failures).toEqual([]);
  for (const name of VOLUMES) {
    const volume = replacement.api.volume(name);
    const expected = writers.acknowledged.filter((write) => write.volume === name);
    const entries = await collect(allItems((cursor) => volume.entries({ recursive: true, cursor })));
    const etags = (files: { path: string; etag?: string }[]) => files.map(({ path, etag }) => `${path} ${etag}`).sort();
    expect(etags(entries.filter(({ type }) => type === "file"))).toEqual(etags(expected));
    const commits = expected.map(({ commit }) => commit).sort((left, right) => left - right);
    expect(commits).toEqual(Array.from({ length: (await volume.info()).head }, (_, index) => index + 1));
  }

  const [[code], stderr] = await uploaded;
  expect(code, stderr).toBe(0);
  expect(await treeUploaded).toMatchObject({ code: 0 });
  expect(sha256((await runTome(["get", "uploads", "large.bin", "-"], { env })).bytes)).toBe(sha256(large));
  expect(await runTome(["get", "uploads", "tree", "back"], { env, cwd })).toMatchObject({ code: 0 });
  expect(describeTree(join(cwd, "back"))).toEqual(describeTree(join(cwd, "tree")));
  expect((await api.check({ readData: true })).problems).toEqual([]);
  expect(survivor.output()).not.toContain("request failed");
});
