import { afterAll, beforeAll, expect, test } from "vitest";
import { ApiClient } from "../../lib/client/api-client.ts";
import { seededBytes } from "../../lib/core/testing/random.ts";
import { MINUTE } from "../../lib/core/time.ts";
import type { Server } from "../support/server.ts";
import { newCluster } from "./support.ts";

let one: Server;
let two: Server;
let stop: () => Promise<void>;

beforeAll(async () => {
  const cluster = await newCluster();
  stop = cluster.stop;
  [one, two] = await Promise.all([cluster.start(), cluster.start()]);
});
afterAll(() => stop());

async function onBoth(name: string, options = {}) {
  const { id } = await one.api.createVolume({ name, ...options });
  return [one, two].map(({ api }) => api.volume(id));
}

const codesOf = async (attempts: Promise<unknown>[]) =>
  (await Promise.allSettled(attempts)).map((outcome) => outcome.reason?.code ?? "done").sort();

test("of two servers that start together, one makes the admin", () => {
  expect((one.output() + two.output()).match(/login#token=/g)).toHaveLength(1);
});

test("a name, a path and the last of a quota each go to one of two rivals", async () => {
  for (let round = 0; round < 5; round++) {
    const name = `rivals-${round}`;
    const created = [one, two].map(({ api }) => api.createVolume({ name, quotaMiB: 1 }));
    expect(await codesOf(created)).toEqual(["VolumeAlreadyExists", "done"]);
    const volumes = [one, two].map(({ api }) => api.volume(name));
    const write = (pathOf: (index: number) => string, size: number) =>
      codesOf(volumes.map((volume, index) => volume.writeFile(pathOf(index), seededBytes(index, size))));
    expect(await write(() => "same", 10)).toEqual(["PathAlreadyExists", "done"]);
    expect(await write(String, 600_000)).toEqual(["QuotaExceeded", "done"]);
  }
});

test("a request that is sent to both servers with one key applies once", async () => {
  const volumes = await onBoth("retried");
  const request = { operations: [{ op: "mkdir" as const, path: "once", exclusive: true }] };
  const answers = await Promise.all(volumes.map((volume) => volume.commit(request, { idempotencyKey: "same" })));
  expect(answers.map(({ commit }) => commit)).toEqual([1, 1]);
});

test("a listing begun on one server goes on at the other, whose collector spares its commit", async () => {
  const [here, there] = await onBoth("listed", { retentionDays: 0 });
  for (const path of ["a", "b", "c"]) await here.writeFile(path, path);
  const { nextCursor } = await here.entries({ limit: 1 });
  // A pin is shared in the background, in the queue that this collection joins.
  await one.api.collect({});
  await there.commit({ operations: [{ op: "remove", path: "b" }] });
  await two.api.collect({});
  expect((await there.entries({ cursor: nextCursor })).items.map(({ path }) => path)).toEqual(["b", "c"]);
});

test("a token revoked on one server is refused by the other, which ends its event stream", async () => {
  const { id, secret } = await one.api.access.createToken({ name: "brief", role: "viewer" });
  const stream = await fetch(`${two.url}/api/v1/events`, { headers: { authorization: `Bearer ${secret}` } });
  expect(stream.status).toBe(200);
  await one.api.access.revokeToken(id);
  await stream.text().catch(() => {});
  const revoked = new ApiClient({ url: two.url, token: secret });
  await expect(revoked.listVolumes()).rejects.toMatchObject({ code: "Unauthenticated" });
});

test("collectors on both servers run beside writers and readers on both", async () => {
  const volumes = await onBoth("churned", { retentionDays: 0 });
  let [collections, freed, running] = [0, 0, true];
  const collector = async ({ api }: Server) => {
    for (; running; collections++) freed += (await api.collect({})).bytesFreed;
  };
  // Each pack has a small block that stays and a large one that goes, so that it gets rewritten.
  const kept = new Map<string, Buffer>();
  const writer = async (index: number) => {
    const [here, there] = index % 2 === 0 ? volumes : volumes.toReversed();
    for (let round = 0; running; round++) {
      const [path, bytes] = [`kept/${index}-${round}`, seededBytes(`${index} ${round}`, 1000)];
      const [small, large] = await here.writeBlocks([bytes, seededBytes(`${index} ${round % 3}`, 20_000)]);
      const operations = [
        { op: "put" as const, path, blocks: [small] },
        { op: "put" as const, path: `passing/${index}`, blocks: [large], force: true },
      ];
      await there.commit({ operations });
      kept.set(path, bytes);
      const earlier = `kept/${index}-${round >> 1}`;
      expect(Buffer.from(await here.readFile(earlier))).toEqual(kept.get(earlier));
    }
  };
  const work = Promise.all([collector(one), collector(two), ...[0, 1, 2, 3].map(writer)]);
  const enough = expect.poll(() => collections >= 4 && kept.size >= 30 && freed > 0, { timeout: 4 * MINUTE });
  await Promise.race([work, enough.toBe(true)]).finally(() => {
    running = false;
  });
  await work;

  for (const [path, bytes] of kept) expect(Buffer.from(await volumes[0].readFile(path))).toEqual(bytes);
  expect((await two.api.check({ readData: true })).problems).toEqual([]);
});
