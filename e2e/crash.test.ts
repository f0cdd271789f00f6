import { expect, test, vi } from "vitest";
import { ApiClient } from "../lib/client/api-client.ts";
import { allItems } from "../lib/client/pages.ts";
import { Staging } from "../lib/client/staging.ts";
import { collect } from "../lib/core/collections.ts";
import { hasCode } from "../lib/core/errors.ts";
import { randomText } from "../lib/core/names.ts";
import { seededBytes, seededRandom, sha256 } from "../lib/core/testing/random.ts";
import { sleep } from "../lib/core/time.ts";
import { filesBelow, scratchFolder, scratchServer } from "./support/scratch.ts";

const KILLS = process.env.TOME_LONG_TESTS ? 200 : 8;
const WRITERS = ["w0", "w1", "w2", "w3"];

/** What a writer's directory holds after its nth commit. One block is the same every time, so it gets reused. */
const contents = (writer: string, round: number) => ({
  "shared/a": [seededBytes(round % 3, 2000)],
  b: [seededBytes(`${writer} ${round}`, 100 + ((round * 7919) % 300_000)), seededBytes(round % 3, 2000)],
  round: [Buffer.from(String(round))],
});

/** Replaces the writer's directory and leaves a mark, in one commit; every third one is staged in pages. */
async function writeRound(volume, writer: string, round: number) {
  const files = Object.entries(contents(writer, round));
  const staging = round % 3 === 0 ? await Staging.open(volume) : undefined;
  try {
    const all = files.flatMap(([, blocks]) => blocks);
    const missing = await volume.missingBlocks(all.map(sha256));
    await volume.writeBlocks(all.filter((block) => missing.includes(sha256(block))));
    const refs = (blocks) => blocks.map((block) => ({ hash: sha256(block), size: block.length }));
    const operations = [
      { op: "remove", path: writer, recursive: true, allowMissing: true },
      ...files.map(([path, blocks]) => ({ op: "put", path: `${writer}/${path}`, blocks: refs(blocks) })),
      ...Array.from({ length: staging ? 4000 : 0 }, () => ({ op: "mkdir", path: writer })),
      { op: "mkdir", path: `marks/${writer}/${round}`, exclusive: true },
    ];
    if (!staging) return await volume.commit({ operations });
    for (const operation of operations) await staging.add(operation);
    return await staging.publish();
  } finally {
    await staging?.close();
  }
}

/** Repeats `work` until the server is gone. A purge may take blocks from under a writer; nothing else may fail. */
async function untilKilled(work: () => Promise<unknown>) {
  for (;;) {
    try {
      await work();
    } catch (error) {
      if (hasCode(error, "Unavailable")) return;
      if (!hasCode(error, "BlocksMissing")) throw error;
    }
  }
}

async function expectWhole(volume, writer: string, acknowledged: number): Promise<number> {
  const { items } = await volume.lookup({ paths: [writer, `marks/${writer}`] });
  if (!items[0]) {
    expect([acknowledged, items[1]]).toEqual([0, null]);
    return 0;
  }
  const round = Number(Buffer.from(await volume.readFile(`${writer}/round`)));
  // The commit that was under way may have landed without its answer.
  expect([acknowledged, acknowledged + 1]).toContain(round);
  for (const [path, blocks] of Object.entries(contents(writer, round))) {
    expect(sha256(await volume.readFile(`${writer}/${path}`))).toBe(sha256(Buffer.concat(blocks)));
  }
  expect((await volume.entries({ path: `marks/${writer}`, limit: 1 })).total).toBe(round);
  return round;
}

test(`${KILLS} kills under writers and the collector lose no acknowledged commit`, {
  timeout: KILLS * 30_000,
}, async () => {
  const random = seededRandom(1);
  const [data, token] = [scratchFolder(), randomText(32)];
  const rounds = Object.fromEntries(WRITERS.map((writer) => [writer, 0]));
  const streamed: string[] = [];
  let attempts = 0;

  for (let kill = 0; ; kill++) {
    const server = await scratchServer({ data, token });
    const api = new ApiClient({ url: server.url, token, retries: 0 });
    const { id } = await api.createVolume({ name: "crash", retentionDays: 0, allowExisting: true });
    const volume = api.volume(id);

    for (const writer of WRITERS) rounds[writer] = await expectWhole(volume, writer, rounds[writer]);
    const listed = await collect(allItems((cursor) => volume.entries({ glob: "streamed/*", cursor })));
    const etags = new Map(listed.map((entry) => [entry.path, entry.etag]));
    expect(streamed.filter((path) => !etags.has(path))).toEqual([]);
    expect([...etags].filter(([path, etag]) => etag !== sha256(seededBytes(path, 5000)))).toEqual([]);
    expect((await api.check({ readData: true })).problems).toEqual([]);

    if (kill === KILLS) {
      expect(Math.min(streamed.length, ...Object.values(rounds))).toBeGreaterThanOrEqual(KILLS);
      // Deletions that a kill interrupted have been finished.
      const live = (await api.listVolumes()).items.map((each) => each.id);
      const indexed = () =>
        filesBelow(`${data}/packs`).filter((file) => /vo-/.test(file) && !live.some((id) => file.includes(id)));
      await expect.poll(indexed, { timeout: 20_000 }).toEqual([]);
      return;
    }

    const before = { ...rounds };
    const load = Promise.all([
      ...WRITERS.map((writer) =>
        untilKilled(() => writeRound(volume, writer, rounds[writer] + 1).then(() => rounds[writer]++)),
      ),
      untilKilled(async () => {
        const path = `streamed/${attempts++}`;
        await volume.writeFile(path, seededBytes(path, 5000));
        streamed.push(path);
      }),
      untilKilled(() => (random.chance(30) ? volume.purge() : api.collect({}))),
      untilKilled(async () => {
        const { id } = await api.createVolume({ name: "doomed", allowExisting: true });
        await api.volume(id).writeFile("a", "bytes", { force: true });
        await api.volume(id).delete({ confirm: id });
        await sleep(100);
      }),
    ]);
    const underWay = () => WRITERS.every((writer) => rounds[writer] > before[writer]);
    await Promise.race([load, vi.waitUntil(underWay, 25_000)]);
    await sleep(random.below(1500));
    await server.kill();
    await load;
  }
});
