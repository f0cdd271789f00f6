import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { describeTree } from "../../../e2e/support/trees.ts";
import { LIMITS, MiB } from "../../core/limits.ts";
import { seededBytes } from "../../core/testing/random.ts";
import { Volume } from "../volume.ts";
import { expect, test } from "./testing/mount-test.ts";

const withoutTop = ({ ".": _, ...tree }) => tree;

test("every kind of entry reaches another mount with its mode and time", async ({ bench }) => {
  const [writer, reader] = [await bench.mount(), await bench.mount()];
  writer.write({
    "bin/run": "#!/bin/sh",
    empty: "",
    "void/": "",
    "100%/a#b ": "x",
    "模型 v1.bin": seededBytes(0, 9 * MiB),
  });
  fs.chmodSync(writer.at("bin/run"), 0o751);
  fs.symlinkSync("../nowhere", writer.at("bin/link"));
  fs.linkSync(writer.at("bin/run"), writer.at("hard"));
  execFileSync("mkfifo", [writer.at("pipe")]);
  fs.chmodSync(writer.at("void"), 0o500);
  fs.utimesSync(writer.at("bin"), 1e9, 1e9);

  expect(await writer.commit()).toMatchObject({ commit: 1, written: 10, skipped: [], replaced: [] });
  await reader.reload();
  expect(withoutTop(describeTree(reader.path))).toEqual(withoutTop(describeTree(writer.path)));
  expect([await writer.changes(), await reader.changes()]).toEqual([[], []]);
  expect(await writer.reload()).toMatchObject({ written: 0, removed: 0 });
  expect(await reader.commit()).toMatchObject({ commit: 1, unchanged: true });
});

test("only changed files are read, and only changed blocks move", async ({ bench }) => {
  await bench.write({ big: seededBytes(0, 17 * MiB), other: seededBytes(1, MiB) });
  const [writer, reader] = [await bench.mount(), await bench.mount()];
  const file = await fs.promises.open(writer.at("big"), "r+");
  await file.write("edit", 16 * MiB + 5);
  await file.close();

  let read = 0;
  const onProgress = ({ bytes }) => {
    read = bytes;
  };
  expect(await writer.commit({ onProgress })).toMatchObject({ bytesTransferred: MiB, replaced: ["big"] });
  expect(read).toBe(17 * MiB);
  expect(await reader.reload()).toMatchObject({ written: 1, bytesTransferred: MiB });
  expect(fs.readFileSync(reader.at("big")).equals(fs.readFileSync(writer.at("big")))).toBe(true);
});

test("a rename moves no bytes either way, and a renamed directory's files are not even read", async ({ bench }) => {
  await bench.write({ "old/a": seededBytes(0, MiB), b: seededBytes(1, MiB) });
  const [writer, reader] = [await bench.mount(), await bench.mount()];
  fs.renameSync(writer.at("old"), writer.at("new"));
  fs.renameSync(writer.at("b"), writer.at("c"));
  const progress = [];
  expect(await writer.commit({ onProgress: (each) => progress.push(each) })).toMatchObject({ bytesTransferred: 0 });
  expect(progress.at(-1).bytes).toBe(MiB);
  expect(await reader.reload()).toMatchObject({ bytesTransferred: 0 });
  expect(reader.paths()).toEqual(["c", "new", "new/a"]);
  expect(fs.readFileSync(reader.at("new/a")).equals(seededBytes(0, MiB))).toBe(true);
});

test("an edit that keeps size and time is noticed, however soon it follows", async ({ bench }) => {
  const mount = await bench.mount();
  for (let round = 0; round < 10; round++) {
    mount.write({ file: `round ${round}` });
    fs.utimesSync(mount.at("file"), 1e9, 1e9);
    await mount.commit();
    expect(await bench.read("file")).toBe(`round ${round}`);
  }
});

test("a file that was only looked at or given its own mode again does not undo another writer's", async ({ bench }) => {
  await bench.write({ file: "old" });
  const mount = await bench.mount();
  await bench.write({ file: "newer" });
  fs.chmodSync(mount.at("file"), 0o644);
  mount.write({ temporary: "" });
  fs.rmSync(mount.at("temporary"));
  expect(await mount.commit()).toMatchObject({ unchanged: true });
  expect(await bench.read("file")).toBe("newer");
});

test("a write through one hard link changes all, and a replaced link stands alone", async ({ bench }) => {
  const [writer, reader] = [await bench.mount(), await bench.mount()];
  const inodes = () => new Set(["a", "d/b", "c"].map((path) => fs.statSync(reader.at(path)).ino)).size;
  const publish = () => writer.commit().then(() => reader.reload());
  writer.write({ a: "one", "d/": "" });
  await publish();
  for (const path of ["d/b", "c"]) {
    fs.linkSync(writer.at("a"), writer.at(path));
    await publish();
  }
  expect(inodes()).toBe(1);
  fs.appendFileSync(writer.at("c"), " two");
  await publish();
  expect([inodes(), reader.read("a"), await bench.read("d/b")]).toEqual([1, "one two", "one two"]);
  execFileSync("sh", ["-c", "cp -p a copy && mv copy c"], { cwd: writer.path });
  await publish();
  expect(inodes()).toBe(2);
  expect(await reader.changes()).toEqual([]);
});

test("on version 1, hard links become files of their own", async ({ bench }) => {
  await using from = await Volume.ephemeral({ client: bench.client, version: 1 });
  await using mount = await bench.mount("m", { from });
  mount.write({ a: "one" });
  fs.linkSync(mount.at("a"), mount.at("b"));
  expect(await mount.commit()).toMatchObject({ written: 2, skipped: [] });
  fs.writeFileSync(mount.at("a"), "two");
  await mount.commit();
  expect(await from.fs.readString("b")).toBe("two");
});

test.runIf(process.platform === "linux")(
  "a name that is not UTF-8 is reported, and the rest goes on",
  async ({ bench }) => {
    const mount = await bench.mount();
    const garbled = Buffer.concat([Buffer.from(mount.at("caf")), Buffer.from([0xe9])]);
    fs.writeFileSync(garbled, "latin");
    mount.write({ fine: "x" });
    const skipped = [{ path: "caf\ufffd", code: "InvalidName", detail: expect.stringContaining("not UTF-8") }];
    expect(await mount.commit()).toMatchObject({ written: 1, skipped });
    expect(await mount.close()).toMatchObject({ unchanged: true, skipped });
    expect(mount.warnings).toMatchObject([{ code: "InvalidName" }]);
    expect([await bench.paths(), fs.readFileSync(garbled, "utf8")]).toEqual([["fine"], "latin"]);
  },
);

test("a file or a path past the limits is reported, and the rest goes on", async ({ bench }) => {
  const mount = await bench.mount("m", { subPath: `${"d".repeat(250)}/`.repeat(16) });
  const long = "n".repeat(200);
  mount.write({ fine: "x", huge: "", [long]: "x" });
  fs.truncateSync(mount.at("huge"), LIMITS.fileBytes + 1);
  expect(await mount.commit()).toMatchObject({ written: 1, skipped: [{ path: "huge" }, { path: long }] });
});

test("a file that changes while it is read is never committed torn, and stays due", async ({ bench }) => {
  const mount = await bench.mount();
  const size = 48 * MiB;
  mount.write({ weights: seededBytes("first", size) });
  let rewritten = false;
  await mount.commit({
    onProgress({ bytes }) {
      if (rewritten || bytes === 0) return;
      rewritten = true;
      mount.write({ weights: seededBytes("second", size) });
    },
  });
  expect(Buffer.from(await bench.volume.fs.read("weights")).equals(seededBytes("second", size))).toBe(true);

  mount.write({ log: "one\n" });
  let appended = false;
  await mount.commit({
    onProgress() {
      if (!appended) fs.appendFileSync(mount.at("log"), "two\n");
      appended = true;
    },
  });
  expect([await bench.read("log"), await mount.changes()]).toEqual(["one\n", ["modified log"]]);
});

test("a growing log is stored in proportion to its size", async ({ bench }) => {
  const mount = await bench.mount();
  const [commits, line] = [200, 2000];
  for (let index = 0; index < commits; index++) {
    fs.appendFileSync(mount.at("train.log"), seededBytes(index, line));
    await mount.commit();
  }
  const { head, usedBytes, storedBytes } = await bench.volume.info();
  expect([head, usedBytes]).toEqual([commits, commits * line]);
  // Storing it anew each time would take a hundred times its size.
  expect(storedBytes).toBeLessThan(2.5 * usedBytes);
  const { entry } = await bench.api.stat("train.log", { blocks: true });
  expect(entry.blocks.length).toBeLessThan(commits / 4);
  expect(Buffer.from(await bench.volume.fs.read("train.log")).equals(fs.readFileSync(mount.at("train.log")))).toBe(
    true,
  );
});

test("a renamed file whose blocks a purge erased is sent again", async ({ bench }) => {
  await bench.write({ "old/a": "bytes" });
  const mount = await bench.mount();
  await bench.volume.fs.removeAll("old");
  await bench.api.purge();
  fs.renameSync(mount.at("old"), mount.at("new"));
  expect(await mount.commit()).toMatchObject({ bytesTransferred: 5 });
  expect(await bench.read("new/a")).toBe("bytes");
});

test("past the quota nothing is sent and nothing is lost", async ({ bench }) => {
  await bench.api.update({ quotaMiB: 1 });
  const mount = await bench.mount();
  mount.write({ big: seededBytes(0, 2 * MiB) });
  await expect(mount.commit()).rejects.toMatchObject({ code: "QuotaExceeded" });
  expect(await bench.volume.info()).toMatchObject({ head: 0, storedBytes: 0 });
  await expect(mount.close()).rejects.toMatchObject({
    code: "QuotaExceeded",
    message: expect.stringContaining(mount.path),
  });
  await bench.api.update({ quotaMiB: 3 });
  await (await bench.volume.mount(mount.path)).close();
  expect(await bench.paths()).toEqual(["big"]);
});
