import { expect, test, vi } from "vitest";
import { NoSpaceError } from "../../core/errors.ts";
import { KiB } from "../../core/limits.ts";
import { seededRandom } from "../../core/testing/random.ts";
import { DAY } from "../../core/time.ts";
import { collectGarbage } from "../collection/collect.ts";
import { writeFile } from "../content/write-file.ts";
import { ACTOR, emptyFile, openTestEngine, streamOf } from "../testing/test-engine.ts";
import { commit } from "./commit.ts";

const outcomeOf = (promise) => promise.catch(({ code }) => ({ code }));

test("small writes that arrive together share packs, and each is a commit of its own", async () => {
  const { engine, volume: newVolume, packs, expectSound } = await openTestEngine();
  const volume = await newVolume();
  const row = await volume.row();
  const write = (text) =>
    writeFile(engine, ACTOR, row, { path: "d/log", force: true, body: streamOf(Buffer.from(text)), size: text.length });
  const texts = Array.from({ length: 60 }, (_, index) => `version ${index}`);
  const results = await Promise.all(texts.map(write));

  expect(new Set(results.map((result) => result.commit)).size).toBe(60);
  for (const [index, { commit, replaced }] of results.entries()) {
    expect(String(await volume.read("d/log", commit))).toBe(texts[index]);
    expect(replaced).toEqual(commit === 1 ? [] : ["d/log"]);
  }
  expect((await packs()).length).toBeLessThan(30);
  await expectSound();
});

test("a refusal or a retry among them touches no other", async () => {
  const { engine, volume: newVolume, expectSound } = await openTestEngine();
  const volume = await newVolume({ quotaMiB: 1 });
  const written = await Promise.all(
    Array.from({ length: 20 }, (_, index) => outcomeOf(volume.write(`f${index}`, Buffer.alloc(64 * KiB, index)))),
  );
  expect(written.filter(({ code }) => code === "QuotaExceeded")).toHaveLength(4);

  const row = await volume.row();
  const ask = (key, path) =>
    outcomeOf(
      commit(engine, { ...ACTOR, receipt: { key, fingerprint: path } }, row, { operations: [emptyFile(path)] }),
    );
  const results = await Promise.all([
    ask("1", "a"),
    ask("2", "b"),
    ask("3", "c"),
    ask("3", "c"),
    ask("4", "c"),
    ask("5", "d"),
  ]);
  expect(results[3]).toEqual(results[2]);
  expect(results[4]).toEqual({ code: "PathAlreadyExists" });
  expect(await volume.row()).toMatchObject({ head: 20, fileCount: 20 });
  await expectSound();
});

test("a removal goes through beside uploads that find the disk full", async () => {
  const { engine, volume: newVolume } = await openTestEngine();
  const volume = await newVolume();
  await volume.write("old", "x");
  let fill = () => {};
  const full = new Promise<void>((resolve) => {
    fill = resolve;
  });
  engine.packs.write = () => full.then(() => Promise.reject(new NoSpaceError("Full.")));
  const results = ["a", "b", "c"].map((path) => outcomeOf(volume.write(path, "x")));
  await vi.waitFor(() => expect(engine.commitQueues.get(volume.id)?.waiting).toHaveLength(1));
  results.push(volume.commit({ op: "remove", path: "old" }));
  await vi.waitFor(() => expect(engine.commitQueues.get(volume.id)?.waiting).toHaveLength(2));
  fill();
  expect(await Promise.all(results)).toEqual([...Array(3).fill({ code: "NoSpace" }), { commit: 2, replaced: [] }]);
});

test.for([1, 2])("commits made together are those made one by one (seed %i)", async (seed) => {
  const random = seededRandom(seed);
  const { engine, volume: newVolume, advance, expectSound } = await openTestEngine();
  const [single, together] = [await newVolume(), await newVolume()];
  const [blocks] = [await single.send("a", "b", "c"), await together.send("a", "b", "c")];
  const path = () => Array.from({ length: 1 + random.below(3) }, () => random.pick(["a", "b"])).join("/");
  const operation = () =>
    random.pick([
      { op: "put", path: path(), force: true, mtime: 1, blocks: blocks.slice(0, random.below(4)) },
      { op: "mkdir", path: path() },
      { op: "link", from: path(), to: path(), force: true },
      { op: "remove", path: path(), recursive: true },
    ]);
  const shown = async (volume, at) =>
    (await volume.list({ recursive: true, blocks: true, at })).map(({ path, type, size, blocks }) => ({
      path,
      type,
      size,
      blocks,
    }));

  for (let round = 0; round < 6; round++) {
    const requests = Array.from({ length: 15 }, () => ({ operations: [operation(), operation()], partial: true }));
    const row = await together.row();
    // The first two keep the queue busy, so that the others wait and go as one batch.
    const idle = [{ operations: [] }, { operations: [] }];
    const results = (
      await Promise.all([...idle, ...requests].map((request) => commit(engine, ACTOR, row, request)))
    ).slice(2);
    for (const [index, request] of requests.entries()) {
      expect(results[index]).toEqual(await single.request(request));
      expect(await shown(together, results[index].commit)).toEqual(await shown(single));
    }
  }
  await expectSound();
  await together.commit(...["a", "b"].map((path) => ({ op: "remove", path, recursive: true, allowMissing: true })));
  advance(8 * DAY);
  await collectGarbage(engine);
  const rows = engine.db.read
    .selectFrom("entries")
    .select("id")
    .where("volume", "=", (await together.row()).key);
  expect(await rows.execute()).toHaveLength(1);
});
