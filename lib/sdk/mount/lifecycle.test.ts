import fs from "node:fs";
import { join } from "node:path";
import { writeTree } from "../../../e2e/support/trees.ts";
import { Volume } from "../volume.ts";
import { askMount, mountAround } from "./reach.ts";
import { stateFolderOf } from "./state.ts";
import { expect, test } from "./testing/mount-test.ts";

const code = (name) => ({ code: name });

test("mounting again fetches only the difference, and keeps what was changed meanwhile", async ({ bench }) => {
  await bench.write({ same: "unchanged", changed: "old" });
  const first = await bench.mount("m");
  expect(first.paths()).toEqual(["changed", "same"]);
  await first.close();
  await expect(first.commit()).rejects.toThrow("closed");
  await bench.write({ changed: "new" });
  first.write({ offline: "ours" });

  const progress = [];
  const second = await bench.mount("m", { onProgress: (each) => progress.push(each) });
  expect(progress.at(-1)).toMatchObject({ files: 1, bytesTransferred: 3 });
  expect([second.read("changed"), await second.changes()]).toEqual(["new", ["added offline"]]);
});

test("a directory that is not this volume's mount is refused and left alone", async ({ bench }) => {
  await bench.write({ "d/file": "" });
  writeTree(bench.folder, { "mine/notes": "precious", plain: "" });
  await expect(bench.mount("mine")).rejects.toMatchObject(code("DirectoryNotEmpty"));
  await expect(bench.mount("plain")).rejects.toMatchObject(code("NotADirectory"));
  expect(fs.readdirSync(join(bench.folder, "mine"))).toEqual(["notes"]);

  const mount = await bench.mount("m");
  await expect(bench.mount("m")).rejects.toMatchObject(code("VolumeInUse"));
  await mount.close();
  await using from = await Volume.ephemeral({ client: bench.client });
  await expect(bench.mount("m", { from })).rejects.toThrow(bench.volume.id);
  await expect(bench.mount("m", { subPath: "d" })).rejects.toMatchObject(code("DirectoryNotEmpty"));
  fs.renameSync(mount.path, `${mount.path}-away`);
  writeTree(mount.path, { unrelated: "" });
  await expect(bench.mount("m")).rejects.toMatchObject(code("DirectoryNotEmpty"));
  expect((await bench.api.mounts()).items).toEqual([]);
});

test("of several that mount one directory at once, one succeeds", async ({ bench }) => {
  const outcomes = await Promise.allSettled([1, 2, 3].map(() => bench.mount("m")));
  expect(outcomes.map(({ reason }) => reason?.code).sort()).toEqual(["VolumeInUse", "VolumeInUse", undefined]);
});

test("a directory that vanished, or was replaced or emptied, never removes the volume's files", async ({ bench }) => {
  await bench.write({ "d/file": "precious" });
  const mount = await bench.mount("m");
  fs.rmSync(mount.path, { recursive: true });
  await expect(mount.commit()).rejects.toThrow("is gone");
  fs.mkdirSync(mount.path);
  await expect(mount.commit()).rejects.toThrow("is gone");
  await expect(mount.close()).rejects.toMatchObject(code("PathNotFound"));

  await (await bench.mount("m")).close();
  fs.rmSync(mount.at("d"), { recursive: true });
  await (await bench.mount("m")).close();
  expect([mount.read("d/file"), await bench.head()]).toEqual(["precious", 1]);
});

test("a ledger whose last write was cut short is read up to there", async ({ bench }) => {
  await bench.write({ file: "old" });
  const mount = await bench.mount("m");
  await mount.close();
  fs.appendFileSync(join(stateFolderOf(mount.path), "ledger.jsonl"), '{"set":[["file",nu');
  for (const content of ["one", "two"]) {
    await bench.write({ file: content });
    const again = await bench.mount("m");
    expect([again.read("file"), await again.close()]).toMatchObject([content, { unchanged: true }]);
  }
});

test("a read-only mount has no write permission, never commits, and can be mounted for writing later", async ({
  bench,
}) => {
  await bench.write({ "d/file": "old" });
  const mount = await bench.mount("m", { from: bench.volume.readOnly() });
  const modes = (...paths) => paths.map((path) => fs.statSync(mount.at(path)).mode & 0o777);
  await bench.write({ "d/new": "" });
  await mount.reload();
  expect(modes("d", "d/file", "d/new")).toEqual([0o555, 0o444, 0o444]);
  expect(modes("")[0] & 0o222).toBe(0);
  expect(await mount.changes()).toEqual([]);
  await expect(mount.commit()).rejects.toMatchObject(code("ReadOnly"));
  await expect(bench.volume.readOnly().mount(mount.path, { readOnly: false })).rejects.toMatchObject(code("ReadOnly"));
  await mount.close();

  const writable = await bench.mount("m");
  expect(modes("d", "d/file", "d/new")).toEqual([0o755, 0o644, 0o644]);
  expect(await writable.close()).toMatchObject({ unchanged: true });
});

test("a mount holds a lease; after a forced deletion it keeps its files and does not follow the name", async ({
  bench,
}) => {
  const { client, volume } = bench;
  await bench.write({ file: "old" });
  const mount = await bench.mount();
  await bench.write({ file: "new" });
  expect((await bench.api.mounts()).items).toMatchObject([{ path: mount.path, commit: 1, readOnly: false }]);
  await mount.reload();
  expect((await bench.api.mounts()).items).toMatchObject([{ commit: 2 }]);
  await expect(Volume.objects.delete(volume.name, { client })).rejects.toMatchObject(code("VolumeInUse"));

  await Volume.objects.delete(volume.name, { client, force: true });
  const namesake = await Volume.objects.create(volume.name, { client });
  await expect(mount.commit()).rejects.toMatchObject(code("VolumeNotFound"));
  await expect(mount.reload()).rejects.toMatchObject(code("VolumeNotFound"));
  mount.write({ late: "" });
  await expect(mount.close()).rejects.toMatchObject(code("VolumeNotFound"));
  expect([mount.paths(), await namesake.listdir()]).toEqual([["file", "late"], []]);
});

test("a mount that is aborted leaves no lease, and the next one goes on from there", async ({ bench }) => {
  await bench.write({ file: "bytes" });
  const controller = new AbortController();
  const onProgress = ({ files }) => files > 0 && controller.abort(new Error("enough"));
  await expect(bench.mount("m", { signal: controller.signal, onProgress })).rejects.toThrow("enough");
  expect((await bench.api.mounts()).items).toEqual([]);
  const progress = [];
  const mount = await bench.mount("m", { onProgress: (each) => progress.push(each) });
  expect([mount.read("file"), progress.at(-1).bytesTransferred]).toEqual(["bytes", 0]);
});

test("looking at an ended mount keeps nobody from mounting it, or from looking too", async ({ bench }) => {
  await bench.write({ file: "" });
  const ended = await bench.mount("m");
  await ended.close();
  const look = () => askMount(mountAround(ended.path), "status");
  const outcomes = await Promise.allSettled([look(), look(), bench.mount("m"), look()]);
  expect(outcomes.flatMap(({ reason }) => reason ?? [])).toEqual([]);
});

test("a download that was given up is freed once its directory is gone, and in time its ledger", async ({ bench }) => {
  await bench.write({ file: "bytes" });
  const controller = new AbortController();
  const onProgress = ({ files }) => files > 0 && controller.abort();
  await expect(bench.mount("m", { signal: controller.signal, onProgress })).rejects.toThrow("abort");
  const folder = stateFolderOf(join(bench.folder, "m"));
  const kept = () =>
    bench.mount().then(() => ["drafts", "mount.json"].filter((name) => fs.existsSync(join(folder, name))));
  expect(await kept()).toEqual(["drafts", "mount.json"]);
  fs.rmdirSync(join(bench.folder, "m"));
  expect(await kept()).toEqual(["mount.json"]);
  fs.utimesSync(folder, 1e9, 1e9);
  expect(await kept()).toEqual([]);
});
