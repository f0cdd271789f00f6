import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { chunked, sumOf } from "../core/collections.ts";
import { baseName, compareNames, foldForSearch, isWithin, parentPath } from "../core/paths.ts";
import { type Random, seededRandom } from "../core/testing/random.ts";
import { DAY, HOUR } from "../core/time.ts";
import { ON_CLUSTER } from "../store/testing/test-services.ts";
import { collectGarbage } from "./collection/collect.ts";
import { purgeVolume } from "./collection/purge.ts";
import { diffCommits } from "./history/diff.ts";
import { listCommits } from "./history/log.ts";
import { isRetained } from "./history/retention.ts";
import { applyToModel, emptyTree, Refused, subtree, type Tree } from "./testing/model.ts";
import { ACTOR, expectRefusal, openTestEngine, type TestVolume } from "./testing/test-engine.ts";
import { holdMount } from "./volumes/mounts.ts";

const LONG = Boolean(process.env.TOME_LONG_TESTS);
const SEEDS = Array.from({ length: LONG ? 60 : ON_CLUSTER ? 1 : 4 }, (_, index) => index + 1);
const STEPS = LONG ? 600 : 250;
const NAMES = ["a", "ab", "B", "é", "😀", "\uff21 "];

function randomOperation(random: Random, history: Tree[], retained: number[]) {
  const fresh = () => Array.from({ length: 1 + random.below(3) }, () => random.pick(NAMES)).join("/");
  const within = (tree: Tree) => random.pick([...tree.keys()]) || fresh();
  const tree = history.at(-1);
  const known = () => (random.chance(90) ? within(tree) : fresh());
  const path = random.chance(35) ? known() : fresh();
  const force = random.chance(70);
  const mtime = random.below(3) + 0.001;
  const part = () => `part ${random.below(40)} ${"x".repeat(random.below(2) * 50)}`;
  const at = random.pick(retained);
  const put = () => ({ op: "put", path, force, mtime, parts: Array.from({ length: random.below(4) }, part) });
  return random.pick([
    put,
    put,
    () => ({ ...put(), mode: 0o600 }),
    (path = known()) => ({ ...put(), path, parts: [...(tree.get(path)?.parts ?? []), part()] }),
    () => ({ op: "mkdir", path, force, mode: random.pick([0o755, 0o700]) }),
    () => ({ op: "symlink", path, force, mtime, target: fresh() }),
    () => ({ op: "mknod", path, force, mtime, type: random.pick(["fifo", "socket"]) }),
    () => ({ op: "remove", path: known(), recursive: force }),
    () => ({ op: "move", from: known(), to: path, force, exact: random.chance(50) }),
    () => ({ op: "move", from: known(), to: path, force }),
    () => ({ op: "copy", from: known(), to: path, force, recursive: true, exact: random.chance(50) }),
    () => ({ op: "link", from: known(), to: path, force }),
    () => ({ op: "restore", path: random.chance(10) ? "" : within(history[at]), at, force }),
    () => (retained.includes(at - 1) ? { op: "revert", commit: at } : put()),
  ])();
}

async function toRequest(volume: TestVolume, operations) {
  const parts = operations.flatMap((operation) => operation.parts ?? []);
  const blocks = parts.length > 0 ? await volume.send(...parts) : [];
  return operations.map(({ parts, ...operation }) =>
    parts ? { ...operation, blocks: blocks.splice(0, parts.length) } : operation,
  );
}

const sizeOf = (tree: Tree, path: string) =>
  sumOf(subtree(tree, path).values(), (entry) => entry.parts?.join("").length ?? 0);
const byPath = (left, right) => compareNames(left.path, right.path);

async function expectTree(volume: TestVolume, random: Random, tree: Tree, at: number) {
  const listed = await volume.list({ recursive: true, at, limit: random.pick([3, 1000, 1000]) });
  const partners = (entries, key: string, entry) =>
    entry[key] === undefined
      ? null
      : entries
          .filter((other) => other[key] === entry[key])
          .map(({ path }) => path)
          .sort();
  const modelled = [...tree].filter(([path]) => path !== "").map(([path, entry]) => ({ path, ...entry }));
  const shown = ({ path, type, mode, target, mtime }) => ({
    path,
    type,
    mode,
    target,
    mtime: type === "directory" ? 0 : mtime,
  });
  expect(
    listed
      .map((entry) => ({ ...shown(entry), size: entry.size, links: partners(listed, "linkId", entry) }))
      .sort(byPath),
  ).toEqual(
    modelled
      .map((entry) => ({ ...shown(entry), size: sizeOf(tree, entry.path), links: partners(modelled, "link", entry) }))
      .sort(byPath),
  );
  for (const { path, parts } of modelled.filter((entry) => entry.parts && random.chance(30))) {
    expect((await volume.read(path, at)).toString()).toBe(parts.join(""));
  }

  const path = random.pick(["", ...listed.filter((entry) => entry.type === "directory").map((entry) => entry.path)]);
  const [sort, order] = [random.pick(["name", "size", "mtime"]), random.pick(["asc", "desc"])];
  const rank = (entry) => (entry.type === "directory" ? 0 : 1);
  const within = (left, right) => (sort === "name" ? 0 : left[sort] - right[sort]) || byPath(left, right);
  const children = listed.filter((entry) => parentPath(entry.path) === path);
  children.sort((left, right) => rank(left) - rank(right) || within(left, right) * (order === "asc" ? 1 : -1));
  expect(await volume.list({ path, at, sort, order, limit: 2 })).toEqual(children);

  const search = random.pick(["A", "b", "e\u0301"]);
  const matches = listed.filter((entry) => entry.path !== path && isWithin(entry.path, path));
  expect((await volume.list({ path, at, sort, order, search, recursive: true, limit: 4 })).sort(byPath)).toEqual(
    matches.filter((entry) => foldForSearch(baseName(entry.path)).includes(foldForSearch(search))).sort(byPath),
  );
}

async function expectDiff(engine, volume: TestVolume, history: Tree[], from: number, to: number) {
  const reported = [];
  for (let cursor: string | undefined, more = true; more; more = cursor !== undefined) {
    const page = await diffCommits(engine, await volume.row(), { from, to, cursor, limit: 7 });
    reported.push(...page.items.map(({ path, change }) => ({ path, change })));
    cursor = page.nextCursor ?? undefined;
  }
  const [before, after] = [history[from], history[to]];
  const expected = [...new Set([...before.keys(), ...after.keys()])]
    .filter((path) => !isDeepStrictEqual(before.get(path), after.get(path)))
    .map((path) => ({ path, change: !before.has(path) ? "added" : after.has(path) ? "modified" : "removed" }));
  expect(reported.sort(byPath)).toEqual(expected.sort(byPath));
}

/** The log may also list a commit that rewrote the path as it was, but it must miss none that changed it. */
async function expectLog(engine, volume: TestVolume, history: Tree[], path: string) {
  const row = await volume.row();
  const { items } = await listCommits(engine, row, { path, limit: 10_000 });
  const changing = [...history.keys()].filter(
    (commit) =>
      commit > row.oldestCommit &&
      !isDeepStrictEqual(subtree(history[commit - 1], path), subtree(history[commit], path)),
  );
  expect(items.map((item) => item.commit)).toEqual(expect.arrayContaining(changing));
  for (const { commit, entry } of items) expect(entry?.type).toBe(history[commit].get(path)?.type);
}

test.for(SEEDS)("random operations do what a simple tree does (seed %i)", { timeout: 600_000 }, async (seed) => {
  const random = seededRandom(seed);
  const { engine, advance, volume: newVolume, packs, expectSound } = await openTestEngine({ scaffoldPages: 1 });
  const volume = await newVolume({ retentionDays: 1 });
  const history = [emptyTree()];
  const retained = async () => {
    const row = await volume.row();
    return [...history.keys()].filter((commit) => isRetained(row, commit));
  };

  for (let step = 0; step < STEPS; step++) {
    const commits = await retained();
    const crowded = history.at(-1).size > 80;
    const operations = crowded
      ? [
          {
            op: "remove",
            path: random.pick([...history.at(-1).keys()].filter((path) => path && !path.includes("/"))),
            recursive: true,
          },
        ]
      : Array.from({ length: random.pick([1, 1, 1, 2, 3, 5]) }, () => randomOperation(random, history, commits));
    const tree = new Map(history.at(-1));
    let refusal: string | undefined;
    try {
      for (const operation of operations) applyToModel(tree, operation, history);
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      refusal = error.message;
    }

    const story = `step ${step}: ${JSON.stringify(operations)}`;
    const sent = await toRequest(volume, operations);
    const request = random.chance(50) ? { operations: sent } : await volume.stage(...chunked(sent, 2));
    const outcome = await volume.request(request).catch((error) => error);
    // An operation that touches many paths may meet its conflicts in another order than the model does.
    const several =
      (request.staging && operations.length > 1) || operations.some(({ op }) => op === "copy" || op === "revert");
    if (refusal)
      expect(outcome, story).toMatchObject(
        several ? { status: expect.toSatisfy((status) => status < 500) } : { code: refusal },
      );
    else if (outcome.unchanged) expect(tree, story).toEqual(history.at(-1));
    else expect(outcome, story).toMatchObject({ commit: history.push(tree) - 1 });

    const head = history.length - 1;
    await expectTree(volume, random, history[head], head);
    const files = [...history[head].values()].filter((entry) => entry.type === "file");
    expect(await volume.row()).toMatchObject({ head, usedBytes: sizeOf(history[head], ""), fileCount: files.length });

    advance(random.below(2 * HOUR));
    if (random.chance(8)) {
      await holdMount(engine, ACTOR, await volume.row(), `mount-${step}`, {
        host: "h",
        path: "/m",
        commit: random.pick(commits),
      });
      await collectGarbage(engine);
    } else if (random.chance(1)) await purgeVolume(engine, ACTOR, await volume.row());
    if (random.chance(20)) {
      const kept = await retained();
      const at = random.chance(30) ? kept[0] : random.pick(kept);
      await expectTree(volume, random, history[at], at);
      await expectDiff(engine, volume, history, at, random.pick(kept));
      await expectLog(engine, volume, history, random.pick([...history[at].keys()]) || "a");
      if (kept[0] > 0) await expectRefusal(volume.list({ at: kept[0] - 1 }), "CommitExpired");
    }
  }
  expect(history.length).toBeGreaterThan(STEPS / 5);
  await expectSound();

  // With everything removed and expired, nothing at all may be left behind.
  await volume.commit(
    { op: "restore", path: "", at: history.length - 1, force: true },
    ...(await volume.list()).map(({ path }) => ({ op: "remove", path, recursive: true })),
  );
  advance(3 * DAY);
  await collectGarbage(engine);
  const rowsIn = async (table) => (await engine.db.read.selectFrom(table).selectAll().execute()).length;
  expect(await Promise.all(["entries", "extents", "blocks", "packs", "orphans"].map(rowsIn))).toEqual([1, 0, 0, 0, 0]);
  expect(await packs()).toEqual([]);
  await expectSound();
});
