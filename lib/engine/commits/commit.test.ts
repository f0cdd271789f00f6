import { describe, expect, test } from "vitest";
import { LIMITS, MiB } from "../../core/limits.ts";
import { seededBytes, sha256 } from "../../core/testing/random.ts";
import { MINUTE } from "../../core/time.ts";
import { listDeleted } from "../history/deleted.ts";
import { listCommits } from "../history/log.ts";
import { ACTOR, emptyFile, expectRefusal, openTestEngine } from "../testing/test-engine.ts";
import { updateVolume } from "../volumes/settings.ts";
import { commit } from "./commit.ts";
import { holdStaging, stagePage } from "./stagings.ts";

async function setUp(options?, settings?) {
  const bench = await openTestEngine(settings);
  return { ...bench, volume: await bench.volume(options) };
}

describe("a commit", () => {
  test("applies whole or not at all, and names the operation that it refused", async () => {
    const { volume } = await setUp();
    const operations = [...Array.from({ length: 2500 }, (_, n) => emptyFile(`d/${n}`)), { op: "remove", path: "nope" }];
    await expectRefusal(volume.commit(...operations), "PathNotFound", { operation: 2500, path: "nope" });
    expect(await volume.paths()).toEqual([]);
    expect(await volume.commit(...operations.slice(0, -1))).toEqual({ commit: 1, replaced: [] });
    expect(await volume.row()).toMatchObject({ head: 1, fileCount: 2500 });
  });

  test("that changes nothing is not made", async () => {
    const { volume } = await setUp();
    await volume.commit(emptyFile("d/a", { mtime: 5 }));
    const again = await volume.commit({ op: "mkdir", path: "d" }, emptyFile("d/a", { mtime: 5, force: true }));
    expect(again).toEqual({ commit: 1, replaced: [], unchanged: true });
  });

  test("overwrites only with force or a matching etag, and never a directory with a file", async () => {
    const { volume } = await setUp();
    await volume.write("d/a", "one");
    await expectRefusal(volume.commit(emptyFile("d/a")), "PathAlreadyExists");
    await expectRefusal(volume.commit(emptyFile("d/a", { ifMatch: sha256("two"), force: true })), "PreconditionFailed");
    await expectRefusal(volume.commit(emptyFile("d", { force: true })), "IsADirectory");
    await expectRefusal(volume.commit(emptyFile("d/a/b", { force: true })), "NotADirectory", { path: "d/a" });
    expect(await volume.commit(emptyFile("d/a", { ifMatch: sha256("one") }))).toEqual({ commit: 2, replaced: ["d/a"] });
  });

  test("refuses to remove a directory that has changed since its etag was read", async () => {
    const { volume } = await setUp();
    await volume.write("d/e/a", "one");
    const [{ etag }] = await volume.list();
    await volume.write("d/e/a", "two");
    await expectRefusal(
      volume.commit({ op: "remove", path: "d", recursive: true, ifMatch: etag }),
      "PreconditionFailed",
    );
  });

  test("moves A to a and a into ab, but not a into a/b", async () => {
    const { volume } = await setUp();
    await volume.commit({ op: "mkdir", path: "A/b" }, { op: "mkdir", path: "ab" });
    await volume.commit({ op: "move", from: "A", to: "a" });
    await expect(volume.commit({ op: "move", from: "a", to: "a/b" })).rejects.toThrow(
      '"a" cannot be moved into itself.',
    );
    await expectRefusal(volume.commit({ op: "move", from: "a", to: "nowhere/" }), "PathNotFound", { path: "nowhere" });
    await volume.commit({ op: "move", from: "a", to: "ab" });
    expect(await volume.paths()).toEqual(["ab", "ab/a", "ab/a/b"]);
  });

  test("moves and removes a directory by writing a few rows, whatever it holds", async () => {
    const { engine, volume } = await setUp();
    await volume.commit(...Array.from({ length: 500 }, (_, n) => emptyFile(`d/${n}`)));
    const touched = async (number) =>
      (await engine.db.read.selectFrom("entries").select(["born", "died"]).execute()).filter(
        (row) => row.born === number || row.died === number,
      );
    await volume.commit({ op: "move", from: "d", to: "e" });
    expect(await touched(2)).toHaveLength(4);
    await volume.commit({ op: "remove", path: "e", recursive: true });
    expect(await touched(3)).toHaveLength(3);
    expect(await volume.list({ search: "1", recursive: true })).toEqual([]);
  });

  test("with `partial` leaves out what conflicts and reports it", async () => {
    const { volume } = await setUp();
    await volume.write("d/theirs", "x");
    const operations = [emptyFile("d", { force: true }), { op: "remove", path: "d" }, emptyFile("mine")];
    const { skipped } = await volume.request({ operations, partial: true });
    expect(skipped).toMatchObject([
      { operation: 0, code: "IsADirectory", path: "d" },
      { operation: 1, code: "DirectoryNotEmpty", path: "d" },
    ]);
    expect(await volume.paths()).toEqual(["d", "d/theirs", "mine"]);
  });

  test("names the blocks that it lacks, and another volume's blocks do not count", async () => {
    const bench = await openTestEngine();
    const [volume, other] = [await bench.volume(), await bench.volume()];
    const blocks = await other.send("theirs");
    await expectRefusal(volume.commit({ op: "put", path: "a", blocks }), "BlocksMissing", {
      hashes: [sha256("theirs")],
    });
    await expectRefusal(other.commit({ op: "put", path: "a", blocks: [{ ...blocks[0], size: 5 }] }), "InvalidArgument");
  });

  test("that appends stores only the new part of the list of blocks", async () => {
    const { engine, volume, expectSound } = await setUp();
    const blocks = [];
    for (let line = 0; line < 50; line++) {
      blocks.push(...(await volume.send(`${line};`)));
      await volume.commit({ op: "put", path: "log", blocks, force: true });
    }
    expect(await engine.db.read.selectFrom("extents").selectAll().execute()).toHaveLength(50);
    expect((await volume.read("log", 3)).toString()).toBe("0;1;2;");
    await expectSound();
  });
});

describe("racing writers", () => {
  test("200 of different files all land", async () => {
    const { volume, expectSound } = await setUp();
    const results = await Promise.all(Array.from({ length: 200 }, (_, n) => volume.write(`w/${n}`, `writer ${n}`)));
    expect(new Set(results.map((result) => result.commit)).size).toBe(200);
    for (let n = 0; n < 200; n++) expect((await volume.read(`w/${n}`)).toString()).toBe(`writer ${n}`);
    await expectSound();
  });

  test("cannot both create one name, or pass a quota together", async () => {
    const { volume, packs, expectSound } = await setUp({ quotaMiB: 1 });
    const outcomes = async (write) => {
      const settled = await Promise.allSettled(Array.from({ length: 20 }, (_, n) => write(n)));
      return settled.map((each) => each.reason?.code ?? "ok").sort();
    };
    expect(await outcomes((n) => volume.write("one", `${n}`, { force: false }))).toEqual([
      ...Array(19).fill("PathAlreadyExists"),
      "ok",
    ]);
    const earlier = (await packs()).length;
    expect(await outcomes((n) => volume.write(`f${n}`, seededBytes(n, 300_000)))).toEqual([
      ...Array(17).fill("QuotaExceeded"),
      ...Array(3).fill("ok"),
    ]);
    expect(await packs()).toHaveLength(earlier + 3);
    await expectSound();
  });

  test("apply a retried commit once, even when the tries overlap", async () => {
    const { engine, volume } = await setUp();
    const send = async (fingerprint) =>
      commit(engine, { ...ACTOR, receipt: { key: "key", fingerprint } }, await volume.row(), {
        operations: [emptyFile("a")],
      });
    expect(await Promise.all([send("same"), send("same"), send("same")])).toEqual(
      Array(3).fill({ commit: 1, replaced: [] }),
    );
    await expectRefusal(send("other"), "InvalidArgument");
  });
});

describe("a quota", () => {
  test("binds copies, links and restores, and lets through what does not grow the volume", async () => {
    const { engine, volume } = await setUp({ quotaMiB: 2 });
    await volume.write("a", seededBytes(1, MiB));
    await volume.write("b", seededBytes(2, MiB));
    await volume.commit({ op: "remove", path: "b" });
    await volume.write("c", "x");
    const numbers = { quotaBytes: 2 * MiB, usedBytes: MiB + 1, neededBytes: MiB };
    await expectRefusal(volume.commit({ op: "copy", from: "a", to: "b" }), "QuotaExceeded", numbers);
    await expectRefusal(volume.commit({ op: "link", from: "a", to: "b" }), "QuotaExceeded", numbers);
    await expectRefusal(volume.commit({ op: "restore", path: "b", at: 2 }), "QuotaExceeded", numbers);

    await updateVolume(engine, ACTOR, await volume.row(), { quotaMiB: 1 });
    await volume.write("a", seededBytes(3, MiB));
    await volume.commit({ op: "move", from: "a", to: "b" }, emptyFile("empty"));
    await expectRefusal(volume.write("c", "xy"), "QuotaExceeded");
  });

  test("is reserved by a staging until its lease lapses or its writer starts again", async () => {
    const { engine, volume, advance } = await setUp({ quotaMiB: 1 });
    const hold = async (id, key?) => holdStaging(engine, ACTOR, await volume.row(), id, { reserveBytes: MiB, key });
    await hold("first", "upload");
    await expect(volume.write("a", "x")).rejects.toThrow("1.0 MiB reserved by uploads under way");
    await expectRefusal(hold("other"), "QuotaExceeded");
    await hold("again", "upload");
    advance(3 * MINUTE);
    await volume.write("a", "x");
    await expectRefusal(hold("again", "upload"), "QuotaExceeded");
  });
});

test("a staging shows nothing until it is published, then all its pages at once, and belongs to its writer", async () => {
  const { engine, volume } = await setUp();
  const row = await volume.row();
  await holdStaging(engine, ACTOR, row, "s", {});
  await stagePage(engine, ACTOR, row, "s", 1, [{ op: "move", from: "a", to: "b" }]);
  const publish = () => volume.request({ staging: { id: "s", pages: 2 }, operations: [emptyFile("c")] });
  await expect(publish()).rejects.toThrow("Page 0 of the staging s was never sent.");
  await expectRefusal(stagePage(engine, { id: "other", name: "other" }, row, "s", 0, []), "PermissionDenied");
  await stagePage(engine, ACTOR, row, "s", 0, [emptyFile("a")]);
  expect(await volume.paths()).toEqual([]);
  expect(await publish()).toEqual({ commit: 1, replaced: [] });
  expect(await volume.paths()).toEqual(["b", "c"]);
  await expectRefusal(publish(), "NotFound");
});

describe("limits", () => {
  test("a path is at most 4,096 bytes, also below something that is moved or copied", async () => {
    const { volume } = await setUp();
    const deep = `${`${"é".repeat(127)}/`.repeat(16)}${"f".repeat(14)}`;
    await volume.commit(emptyFile(`d/${deep}`));
    await expectRefusal(volume.commit(emptyFile(`dd/${deep}`)), "LimitExceeded", { size: 4097 });
    await expectRefusal(volume.commit({ op: "move", from: "d", to: "dd" }), "LimitExceeded");
    await expectRefusal(volume.commit({ op: "copy", from: "d", to: "dd", recursive: true }), "LimitExceeded");
    await volume.commit({ op: "remove", path: `d/${deep}` }, { op: "move", from: "d", to: "dd" });
  });

  test("a file is under 1 TiB", async () => {
    const { volume } = await setUp();
    const [full, short] = await volume.send(Buffer.alloc(LIMITS.blockBytes), Buffer.alloc(LIMITS.blockBytes - 1));
    const blocks = Array(131_071).fill(full);
    await expectRefusal(volume.commit({ op: "put", path: "a", blocks: [...blocks, full] }), "LimitExceeded");
    await expectRefusal(volume.write("a", "", { size: 2 ** 40 }), "LimitExceeded");
    await volume.commit({ op: "put", path: "a", blocks: [...blocks, short] });
    expect(await volume.row()).toMatchObject({ usedBytes: 2 ** 40 - 1 });
  });

  test("a full directory takes no more entries, but its own can be renamed and replaced", async () => {
    const { volume } = await setUp({}, { directoryEntries: 2 });
    await volume.commit(emptyFile("d/a"), emptyFile("d/b"), emptyFile("c"));
    await expectRefusal(volume.commit(emptyFile("d/c")), "LimitExceeded", { path: "d" });
    await expectRefusal(volume.commit({ op: "move", from: "c", to: "d" }), "LimitExceeded");
    await volume.commit({ op: "move", from: "d/a", to: "d/z" }, emptyFile("d/b", { force: true }));
  });

  test("version 1 has no hard links and a limit on entries, until it is upgraded", async () => {
    const { engine, volume } = await setUp({ version: 1 }, { version1Entries: 3 });
    await volume.commit(emptyFile("d/a"), emptyFile("b"));
    const link = { op: "link", from: "b", to: "c" };
    await expectRefusal(volume.commit(emptyFile("c")), "NoSpace");
    await expectRefusal(volume.commit(link), "InvalidArgument");
    expect(await updateVolume(engine, ACTOR, await volume.row(), { version: 2 })).toMatchObject({
      id: volume.id,
      version: 2,
    });
    await volume.commit(link);
    await expectRefusal(updateVolume(engine, ACTOR, await volume.row(), { version: 1 }), "InvalidArgument");
  });

  test("one commit copies a bounded number of entries", async () => {
    const { engine, volume } = await setUp();
    await volume.commit(emptyFile("d/a"));
    await engine.db.write(volume.id, (tx) =>
      tx
        .updateTable("entries")
        .set({ descendants: LIMITS.copiedEntries + 1 })
        .where("name", "=", "d")
        .execute(),
    );
    await expectRefusal(volume.commit({ op: "copy", from: "d", to: "e", recursive: true }), "LimitExceeded");
  });
});

describe("history", () => {
  test("an undo never discards someone's later change", async () => {
    const { volume } = await setUp();
    await volume.write("a", "first");
    await volume.write("a", "second");
    await volume.write("a", "theirs");
    await expectRefusal(volume.commit({ op: "revert", commit: 2 }), "PreconditionFailed", { path: "a" });
    await volume.commit({ op: "revert", commit: 3 });
    await volume.commit({ op: "revert", commit: 2 });
    expect((await volume.read("a")).toString()).toBe("first");
  });

  test("tells what each commit did, what a path has held, and what was removed", async () => {
    const { engine, volume } = await setUp();
    await volume.write("d/a", "one");
    await volume.write("other", "x");
    await volume.write("d/a", "three");
    await volume.commit({ op: "move", from: "d", to: "e" });
    await volume.commit({ op: "remove", path: "e/a" });
    const row = await volume.row();
    const first = await listCommits(engine, row, { limit: 2 });
    expect(first.items.map((item) => item.actions)).toEqual([
      [{ action: "removed", path: "e/a" }],
      [{ action: "moved", path: "e", from: "d" }],
    ]);
    expect((await listCommits(engine, row, { cursor: first.nextCursor })).items.map((item) => item.commit)).toEqual([
      3, 2, 1,
    ]);
    const versions = (await listCommits(engine, row, { path: "d/a" })).items;
    expect(versions.map(({ commit, entry }) => [commit, entry?.size])).toEqual([
      [4, undefined],
      [3, 5],
      [1, 3],
    ]);
    expect((await listDeleted(engine, row, {})).items).toMatchObject([
      { commit: 5, deletedBy: "tester", entry: { path: "e/a", size: 5 } },
    ]);
  });
});
