import { expect, test } from "vitest";
import { chunked } from "../../../core/collections.ts";
import { seededRandom } from "../../../core/testing/random.ts";
import { DAY } from "../../../core/time.ts";
import { ON_CLUSTER } from "../../../store/testing/test-services.ts";
import { collectGarbage } from "../../collection/collect.ts";
import { diffCommits } from "../../history/diff.ts";
import { listCommits } from "../../history/log.ts";
import { ACTOR, emptyFile, expectRefusal, openTestEngine } from "../../testing/test-engine.ts";
import { commit } from "../commit.ts";

/** Runs `between` once, after the scaffold has got its first page and before it gets its second. */
async function interruptible() {
  const bench = await openTestEngine({ scaffoldPages: 2 });
  const { db } = bench.engine;
  const write = db.write.bind(db);
  const interrupt = (between: () => Promise<unknown>) => {
    let writes = 0;
    db.write = async (lock, work) => {
      if (++writes === 3) await between();
      return write(lock, work);
    };
  };
  const rowsIn = async (table) => (await db.read.selectFrom(table).selectAll().execute()).length;
  return { ...bench, interrupt, rowsIn, volume: await bench.volume() };
}

const SEEDS = ON_CLUSTER ? [1] : [1, 2, 3];
const PAGES = [[emptyFile("run/a/1"), emptyFile("top")], [emptyFile("run/b/2")], [emptyFile("run/a/3")]];
const PATHS = ["run", "run/a", "run/a/1", "run/a/3", "run/b", "run/b/2", "top"];

test("others commit while a large commit is built, and see none of it until it is whole", async () => {
  const { engine, volume, interrupt, expectSound } = await interruptible();
  const request = await volume.stage(...PAGES);
  interrupt(async () => {
    expect(await volume.write("zz", "between")).toMatchObject({ commit: 1 });
    await collectGarbage(engine);
    await expectSound();
    expect(await volume.paths()).toEqual(["zz"]);
    expect(await volume.paths({ search: "1" })).toEqual([]);
  });
  expect(await volume.request(request)).toEqual({ commit: 2, replaced: [] });

  expect(await volume.paths()).toEqual([...PATHS, "zz"]);
  expect(await volume.paths({ at: 1 })).toEqual(["zz"]);
  const row = await volume.row();
  expect(row.fileCount).toBe(5);
  expect((await diffCommits(engine, row, { from: 1, to: 2 })).items.map(({ path }) => path).sort()).toEqual(PATHS);
  expect((await listCommits(engine, row, { path: "run/a/1" })).items).toMatchObject([{ commit: 2, actionCount: 4 }]);
  await expectSound();
});

test("a directory that another writer makes meanwhile is merged into", async () => {
  const { volume, interrupt, expectSound } = await interruptible();
  const request = await volume.stage(...PAGES);
  interrupt(() => volume.write("run/b/theirs", "x"));
  await volume.request(request);
  expect(await volume.paths()).toEqual(PATHS.toSpliced(6, 0, "run/b/theirs"));
  await expectSound();
});

test("a file that another writer makes meanwhile is not replaced, and the scaffold is collected", async () => {
  const { engine, volume, interrupt, advance, rowsIn, expectSound } = await interruptible();
  const request = await volume.stage(...PAGES);
  interrupt(() => volume.write("run/b/2", "theirs"));
  await expectRefusal(volume.request(request), "PathAlreadyExists", { operation: 2 });
  expect(String(await volume.read("run/b/2"))).toBe("theirs");

  advance(8 * DAY);
  await collectGarbage(engine, { quick: true });
  expect([await rowsIn("entries"), await rowsIn("orphans")]).toEqual([4, 0]);
  await expectSound();
});

test("a scaffold that another server collects costs nothing but time", async () => {
  const { engine, volume, interrupt, rowsIn, expectSound } = await interruptible();
  const request = await volume.stage(...PAGES);
  interrupt(async () => {
    await collectGarbage({ ...engine, scaffolds: new Set() });
    expect(await rowsIn("entries")).toBe(1);
  });
  await volume.request(request);
  expect(await volume.paths()).toEqual(PATHS);
  await expectSound();
});

test("a retry that overtakes the first try gives both the one commit", async () => {
  const { engine, volume, interrupt } = await interruptible();
  const request = await volume.stage(...PAGES);
  const publish = async () =>
    commit(engine, { ...ACTOR, receipt: { key: "k", fingerprint: "f" } }, await volume.row(), request);
  interrupt(async () => expect(await publish()).toMatchObject({ commit: 1 }));
  expect(await publish()).toMatchObject({ commit: 1 });
  expect(await volume.row()).toMatchObject({ head: 1, fileCount: 4 });
});

test.for(SEEDS)("it gives what applying the operations one by one gives (seed %i)", async (seed) => {
  const random = seededRandom(seed);
  const { engine, volume: newVolume, advance, expectSound } = await openTestEngine({ scaffoldPages: 1 });
  const [plain, staged] = [await newVolume(), await newVolume()];
  const path = () => Array.from({ length: 1 + random.below(4) }, () => random.pick(["a", "b", "c"])).join("/");
  const force = () => random.chance(50);
  const adding = [
    () => emptyFile(path(), { force: force(), mtime: random.below(9) }),
    () => ({ op: "mkdir", path: path(), force: force(), mtime: random.below(9) }),
    () => ({ op: "symlink", path: path(), target: "t", mtime: 1 }),
  ];
  const others = [
    () => ({ op: "remove", path: path(), recursive: true }),
    () => ({ op: "move", from: path(), to: path(), force: force() }),
    () => ({ op: "copy", from: path(), to: path(), recursive: true }),
  ];
  const shown = async (volume) =>
    (await volume.list({ recursive: true })).map(({ etag, mtime, ...entry }) => ({
      ...entry,
      mtime: Math.min(mtime, 10),
    }));
  const outcome = (error) => ({ failed: error.code !== undefined });

  for (let round = 0; round < 30; round++) {
    const operations = Array.from({ length: 25 }, () => random.pick(random.chance(85) ? adding : others)());
    const expected = await plain.request({ operations, partial: true }).catch(outcome);
    const request = await staged.stage(...chunked(operations, 4));
    const actual = await staged.request({ ...request, partial: true }).catch(outcome);
    for (const result of [expected, actual]) result.replaced?.sort();
    expect(actual).toEqual(expected);
    expect(await shown(staged)).toEqual(await shown(plain));
    const removals = ["a", "b", "c"].map((path) => ({ op: "remove", path, recursive: true, allowMissing: true }));
    for (const volume of [plain, staged]) await volume.commit(...removals.slice(round % 2));
  }
  advance(8 * DAY);
  await collectGarbage(engine);
  await expectSound();
});
