import { describe, expect, test } from "vitest";
import { collect } from "../../core/collections.ts";
import { LIMITS } from "../../core/limits.ts";
import { randomText } from "../../core/names.ts";
import { seededBytes, sha256 } from "../../core/testing/random.ts";
import { DAY, HOUR, MINUTE } from "../../core/time.ts";
import { holdStaging, stagePage } from "../commits/stagings.ts";
import { missingBlocks } from "../content/block-index.ts";
import { openFile, readFile } from "../content/read.ts";
import { writeFile } from "../content/write-file.ts";
import { listCommits } from "../history/log.ts";
import { ACTOR, emptyFile, expectRefusal, openTestEngine } from "../testing/test-engine.ts";
import { listEntries } from "../tree/listing.ts";
import { deleteLapsedVolumes, deleteVolume } from "../volumes/delete.ts";
import { renewEphemeral } from "../volumes/leases.ts";
import { holdMount } from "../volumes/mounts.ts";
import { volumeUsage } from "../volumes/usage.ts";
import { collectGarbage, finishInterrupted } from "./collect.ts";
import { withCollectionPaused } from "./pause.ts";
import { purgeVolume } from "./purge.ts";

async function setUp(options = { retentionDays: 0 }) {
  const bench = await openTestEngine();
  const stored = async () =>
    Buffer.concat(
      await Promise.all((await bench.packs()).map(({ key, size }) => bench.engine.packs.read(key, 0, size))),
    ).toString();
  return {
    ...bench,
    volume: await bench.volume(options),
    gc: (options?) => collectGarbage(bench.engine, options),
    stored,
  };
}

/** Runs `action` once, right after the collector has searched for unused blocks and before it condemns them. */
function afterSearch(engine, action: () => Promise<unknown>) {
  const executor = engine.db.scan.getExecutor();
  const execute = executor.executeQuery.bind(executor);
  const state = { ran: false };
  executor.executeQuery = async (query, ...rest) => {
    const result = await execute(query, ...rest);
    if (!state.ran && query.sql.includes("from unneeded") && result.rows.length > 0) {
      state.ran = true;
      await action();
    }
    return result;
  };
  return state;
}

describe("retention", () => {
  test("counts from when a commit stops being the head", async () => {
    const { volume, advance, gc, expectSound } = await setUp({ retentionDays: 7 });
    await volume.write("a", "first");
    advance(30 * DAY);
    await volume.write("a", "second");
    advance(6 * DAY);
    await gc();
    expect((await volume.read("a", 1)).toString()).toBe("first");
    advance(2 * DAY);
    expect(await gc({ quick: true })).toMatchObject({ commitsExpired: 1, blocksRemoved: 1, bytesFreed: 5 });
    await expectRefusal(volume.read("a", 1), "CommitExpired");
    expect((await volume.read("a")).toString()).toBe("second");
    await expectSound();
  });

  test("keeps a live mount's commit, and not the ones after it", async () => {
    const { engine, volume, advance, gc, stored } = await setUp();
    await volume.write("a", "mounted");
    await holdMount(engine, ACTOR, await volume.row(), "m", { host: "h", path: "/m" });
    await volume.write("a", "between");
    await volume.write("a", "head");
    await gc();
    expect((await volume.read("a", 1)).toString()).toBe("mounted");
    expect(await stored()).not.toContain("between");
    advance(3 * MINUTE);
    await gc({ quick: true });
    expect(await stored()).toBe("head");
  });

  test("is outlived by a slow download and by a listing's cursor", async () => {
    const { engine, volume, advance, gc, packs } = await setUp();
    const bytes = seededBytes(1, 3 * LIMITS.blockBytes + 5);
    await volume.write("big", bytes);
    const { view, file } = await openFile(engine, await volume.row(), "big");
    const download = readFile(engine, view, file);
    const { value: start } = await download.next();
    await volume.commit({ op: "remove", path: "big" }, emptyFile("a"), emptyFile("b"));
    advance(30 * DAY);
    const { nextCursor } = await listEntries(engine, await volume.row(), { limit: 1 });
    await volume.commit({ op: "remove", path: "b" });
    await gc();
    expect(sha256(Buffer.concat([start, ...(await collect(download))]))).toBe(sha256(bytes));
    expect((await listEntries(engine, await volume.row(), { cursor: nextCursor })).items).toMatchObject([
      { path: "b" },
    ]);
    advance(HOUR);
    await gc();
    expect(await packs()).toEqual([]);
  });
});

describe("a writer beside the collector", () => {
  async function withUnusedBlock() {
    const bench = await setUp();
    await bench.volume.write("old", "reused");
    await bench.volume.commit({ op: "remove", path: "old" });
    return { ...bench, put: { op: "put", path: "new", blocks: [{ hash: sha256("reused"), size: 6 }] } };
  }

  test("keeps a block that it commits while the collector is about to condemn it", async () => {
    const { engine, volume, gc, put, expectSound } = await withUnusedBlock();
    const race = afterSearch(engine, () => volume.commit(put));
    await gc();
    expect(race.ran).toBe(true);
    expect((await volume.read("new")).toString()).toBe("reused");
    await expectSound();
  });

  test("keeps a block that it is told is there while the collector is about to condemn it", async () => {
    const { engine, volume, advance, gc, put } = await withUnusedBlock();
    advance(10 * DAY);
    const race = afterSearch(engine, async () =>
      expect(await missingBlocks(engine, await volume.row(), [sha256("reused")])).toEqual([]),
    );
    await gc();
    advance(23 * HOUR);
    await gc();
    await volume.commit(put);
    expect(race.ran).toBe(true);
    expect((await volume.read("new")).toString()).toBe("reused");
  });

  test("is told to send a block again that has gone", async () => {
    const { volume, gc, put } = await withUnusedBlock();
    await gc();
    await expectRefusal(volume.commit(put), "BlocksMissing", { hashes: [sha256("reused")] });
  });

  test("keeps its blocks for as long as it renews its staging", async () => {
    const { engine, volume, advance, gc } = await setUp();
    const row = await volume.row();
    const early = await volume.send("early");
    advance(HOUR);
    await holdStaging(engine, ACTOR, row, "s", {});
    await stagePage(engine, ACTOR, row, "s", 0, [{ op: "put", path: "a", blocks: early }]);
    const late = await volume.send("late");
    advance(10 * DAY);
    await holdStaging(engine, ACTOR, row, "s", {});
    await gc();
    await volume.request({ staging: { id: "s", pages: 1 }, operations: [{ op: "put", path: "b", blocks: late }] });
    expect(await volume.paths()).toEqual(["a", "b"]);
  });
});

describe("collection", () => {
  test("takes abandoned uploads and stray packs after a day, and no foreign object", async () => {
    const { engine, volume, advance, gc, stored } = await setUp();
    await holdStaging(engine, ACTOR, await volume.row(), "s", {});
    await volume.send("abandoned");
    await engine.packs.write(`${volume.id}/${randomText()}`, [Buffer.from("stray")]);
    await engine.packs.write("notes/keep", [Buffer.from("foreign")]);
    advance(23 * HOUR);
    expect(await gc()).toMatchObject({ packsRemoved: 0 });
    advance(2 * HOUR);
    expect(await gc()).toMatchObject({ packsRemoved: 2, bytesFreed: 14 });
    expect(await stored()).toBe("foreign");
    expect(await engine.db.read.selectFrom("stagings").selectAll().execute()).toEqual([]);
  });

  test("rewrites only packs that are mostly dead, and a dry run says the same and changes nothing", async () => {
    const { engine, volume, gc, stored, expectSound } = await setUp();
    const blocks = [
      ...(await volume.send("keep", "mostly dead")),
      ...(await volume.send("mostly alive", "gone")),
      ...(await volume.send("dead")),
    ];
    await volume.commit(
      ...blocks.map((block, n) => ({ op: "put", path: `${n === 0 || n === 2 ? "" : "d/"}${n}`, blocks: [block] })),
    );
    await volume.commit({ op: "remove", path: "d", recursive: true });
    expect(await volumeUsage(engine, await volume.row())).toEqual({
      usedBytes: 16,
      storedBytes: 35,
      historyBytes: 19,
      oldestCommit: 0,
    });

    const expected = { commitsExpired: 2, blocksRemoved: 3, packsRemoved: 1, packsRewritten: 1, bytesFreed: 15 };
    expect(await gc({ dryRun: true })).toEqual({ ...expected, dryRun: true });
    expect(await stored()).toHaveLength(35);
    expect(await gc()).toEqual({ ...expected, dryRun: false });
    expect(await stored()).toHaveLength(20);
    expect((await volume.read("0")).toString()).toBe("keep");
    await expectSound();
  });

  test("waits for a backup", async () => {
    const { engine, gc } = await setUp();
    await withCollectionPaused(engine.db, () => expectRefusal(gc(), "Unavailable"));
    await gc();
  });
});

describe("a purge", () => {
  async function withSecret() {
    const bench = await setUp({ retentionDays: 7 });
    const [kept, secret] = await bench.volume.send("a long block that stays", "SECRET");
    await bench.volume.commit(
      { op: "put", path: "kept", blocks: [kept] },
      { op: "put", path: "secret", blocks: [secret] },
    );
    await holdMount(bench.engine, ACTOR, await bench.volume.row(), "m", { host: "h", path: "/m" });
    await missingBlocks(bench.engine, await bench.volume.row(), [secret.hash]);
    await bench.volume.commit({ op: "remove", path: "secret" });
    return bench;
  }

  test("erases history even where it is held or shares a pack", async () => {
    const { engine, volume, stored, expectSound } = await withSecret();
    expect(await purgeVolume(engine, ACTOR, await volume.row())).toMatchObject({ commitsExpired: 2, bytesFreed: 6 });
    expect(await stored()).toBe("a long block that stays");
    await expectRefusal(volume.read("secret", 1), "CommitExpired");
    expect((await listCommits(engine, await volume.row(), {})).items).toMatchObject([{ commit: 2, actions: [] }]);
    await expectSound();
  });

  test("that is cut short is finished at the next start", async () => {
    const { engine, volume, stored } = await withSecret();
    const crashing = { ...engine, packs: { write: () => Promise.reject(new Error("crash")) } };
    await expect(purgeVolume(crashing, ACTOR, await volume.row())).rejects.toThrow("crash");
    await finishInterrupted(engine);
    expect(await stored()).toBe("a long block that stays");
  });
});

describe("deleting a volume", () => {
  const TABLES = ["volumes", "entries", "blocks", "extents", "packs", "commits", "stagings", "stagedPages", "mounts"];
  const rowsLeft = async (engine) =>
    (await Promise.all(TABLES.map((table) => engine.db.read.selectFrom(table).selectAll().execute()))).flat();

  test("is refused while it is mounted unless forced, and fences off an upload under way", async () => {
    const { engine, volume, packs } = await setUp();
    await volume.commit(
      { op: "put", path: "a", blocks: await volume.send("one", "two") },
      ...Array.from({ length: 2500 }, (_, n) => emptyFile(`d/${n}`)),
    );
    const row = await volume.row();
    await holdMount(engine, ACTOR, row, "m", { host: "trainer", path: "/data" });
    await expect(deleteVolume(engine, ACTOR, row)).rejects.toThrow('1 live mount, such as "/data" on "trainer"');
    async function* body() {
      yield Buffer.from("before");
      await deleteVolume(engine, ACTOR, row, { force: true });
      yield Buffer.from("after");
    }
    await expectRefusal(
      writeFile(engine, ACTOR, row, { path: "late", body: body(), size: undefined }),
      "VolumeNotFound",
    );
    expect([...(await packs()), ...(await rowsLeft(engine))]).toEqual([]);
  });

  test("that is cut short leaves it gone, and is finished at the next start", async () => {
    const { engine, volume, packs } = await setUp();
    await volume.write("a", "bytes");
    const crashing = {
      ...engine,
      packs: { list: (folder) => engine.packs.list(folder), remove: () => Promise.reject(new Error("crash")) },
    };
    await expect(deleteVolume(crashing, ACTOR, await volume.row())).rejects.toThrow("crash");
    await expectRefusal(volume.row(), "VolumeNotFound");
    await finishInterrupted(engine);
    expect([...(await packs()), ...(await rowsLeft(engine))]).toEqual([]);
  });

  test("happens by itself to an ephemeral one whose heartbeat lapses", async () => {
    const { engine, volume, advance, packs } = await setUp({ ephemeral: true });
    await volume.write("a", "bytes");
    for (let beat = 0; beat < 3; beat++) {
      advance(1.5 * MINUTE);
      await deleteLapsedVolumes(engine);
      await renewEphemeral(engine, await volume.row());
    }
    advance(3 * MINUTE);
    await deleteLapsedVolumes(engine);
    await expectRefusal(volume.row(), "VolumeNotFound");
    expect(await packs()).toEqual([]);
  });
});
