import fs from "node:fs";
import { join } from "node:path";
import { VolumeBusyError } from "../../core/errors.ts";
import { askLsof } from "./open-files.ts";
import { expect, test } from "./testing/mount-test.ts";

test("a commit does not reload, and a reload keeps local changes, which shadow the remote ones", async ({ bench }) => {
  await bench.write({ edited: "old", removed: "old", dropped: "old", plain: "old" });
  const mount = await bench.mount();
  await bench.write({ edited: "theirs", removed: "theirs", plain: "theirs", added: "theirs" });
  await bench.volume.fs.remove("dropped");
  mount.write({ own: "ours" });
  await mount.commit();
  expect(mount.read("plain")).toBe("old");

  mount.write({ edited: "ours", dropped: "ours", added: "ours" });
  fs.rmSync(mount.at("removed"));
  expect((await mount.reload()).shadowed.sort()).toEqual(["added", "dropped", "edited", "removed"]);
  expect(mount.paths().map(mount.read)).toEqual(["ours", "ours", "ours", "ours", "theirs"]);
  mount.write({ own: "again" });
  expect(await mount.commit()).toMatchObject({ replaced: ["added", "edited", "own"], conflicts: ["added", "edited"] });
  expect(await bench.paths()).toEqual(["added", "dropped", "edited", "own", "plain"]);
});

test("a shadowed file comes through once the local one is gone", async ({ bench }) => {
  const mount = await bench.mount();
  await bench.write({ file: "theirs" });
  mount.write({ file: "ours" });
  await mount.reload();
  fs.rmSync(mount.at("file"));
  await mount.reload();
  expect(mount.read("file")).toBe("theirs");
});

test("a file that this mount committed and another writer removed goes at the next reload", async ({ bench }) => {
  const mount = await bench.mount();
  await bench.write({ other: "" });
  mount.write({ "d/own": "" });
  await mount.commit();
  await bench.volume.fs.removeAll("d");
  await mount.reload();
  expect(mount.paths()).toEqual(["other"]);
});

test("removing a folder spares what another writer added or changed in it", async ({ bench }) => {
  await bench.write({ "d/seen": "old", "d/changed": "old", "d/e/seen": "old" });
  const mount = await bench.mount();
  await bench.write({ "d/new": "theirs", "d/changed": "theirs" });
  fs.rmSync(mount.at("d"), { recursive: true });
  expect(await mount.commit()).toMatchObject({ removed: 3, spared: ["d/changed", "d"], skipped: [] });
  expect(await bench.paths()).toEqual(["d", "d/changed", "d/new"]);
  expect(await mount.commit()).toMatchObject({ unchanged: true, spared: [] });
  await mount.reload();
  expect(mount.paths()).toEqual(["d", "d/changed", "d/new"]);
});

test("a folder that another writer removed stays for the local files in it", async ({ bench }) => {
  await bench.write({ "d/seen": "old" });
  const mount = await bench.mount();
  await bench.volume.fs.removeAll("d");
  mount.write({ "d/new": "ours" });
  await mount.reload();
  await mount.commit();
  expect([mount.paths(), await bench.paths()]).toEqual(Array(2).fill(["d", "d/new"]));
});

test("a file against another writer's directory, or the reverse, stays local while the rest goes on", async ({
  bench,
}) => {
  const mount = await bench.mount();
  await bench.write({ "x/inner": "theirs", y: "theirs" });
  mount.write({ x: "ours", "y/inner": "ours", fine: "ours" });
  const { skipped } = await mount.commit();
  expect(skipped.map(({ path }) => path)).toEqual(["x", "y", "y/inner"]);
  expect(skipped[0].code).toBe("IsADirectory");
  await mount.reload();
  expect([mount.read("x"), mount.read("y/inner"), await bench.read("fine")]).toEqual(["ours", "ours", "ours"]);

  for (const name of ["x", "y"]) fs.renameSync(mount.at(name), mount.at(`${name}-ours`));
  expect(await mount.commit()).toMatchObject({ skipped: [] });
  await mount.reload();
  expect(mount.paths()).toEqual(await bench.paths());
  expect(mount.read("x/inner")).toBe("theirs");
});

test("a reload never writes or removes through a symlink", async ({ bench }) => {
  await bench.write({ "d/old": "old", "d/gone": "old" });
  const mount = await bench.mount();
  const outside = join(bench.folder, "outside");
  fs.renameSync(mount.at("d"), outside);
  fs.symlinkSync(outside, mount.at("d"));
  await bench.write({ "d/old": "theirs", "d/new": "theirs" });
  await bench.volume.fs.remove("d/gone");
  await mount.reload();
  expect(fs.readdirSync(outside).map((name) => fs.readFileSync(join(outside, name), "utf8"))).toEqual(["old", "old"]);
});

test("an edit made while a reload fetches is kept", async ({ bench }) => {
  await bench.write({ file: "old", gone: "old" });
  const mount = await bench.mount();
  await bench.write({ file: "theirs", added: "theirs" });
  await bench.volume.fs.remove("gone");
  await mount.reload({ onProgress: () => mount.write({ file: "ours", added: "ours", gone: "ours" }) });
  expect(await mount.close()).toMatchObject({ written: 3 });
  expect(await Promise.all(["file", "added", "gone"].map(bench.read))).toEqual(["ours", "ours", "ours"]);
});

test("an open file stops a reload but not a commit", async ({ bench, skip }) => {
  const mount = await bench.mount();
  mount.write({ "d/open.log": "ours" });
  await bench.write({ added: "" });
  const file = await fs.promises.open(mount.at("d/open.log"), "a");
  const seenByLsof = await askLsof(mount.path);
  expect(await mount.commit()).toMatchObject({ written: 2 });
  const busy = await mount.reload().catch((error) => error);
  expect(busy).toBeInstanceOf(VolumeBusyError);
  expect(busy).toMatchObject({ path: "d/open.log", pid: process.pid });
  expect(mount.paths()).not.toContain("added");
  await file.close();
  expect(await mount.reload()).toMatchObject({ written: 1, shadowed: [] });

  skip(seenByLsof.length === 0 && !process.env.CI, "lsof is not installed");
  expect(seenByLsof[0]).toMatchObject({ path: "d/open.log", pid: process.pid, writing: true });
});

test("after a purge has expired the mount's commit, a reload still fetches only the difference", async ({ bench }) => {
  await bench.write({ kept: "kept", changed: "old", gone: "old" });
  const mount = await bench.mount();
  await bench.write({ changed: "new" });
  await bench.volume.fs.remove("gone");
  await bench.api.purge();
  expect(await mount.reload()).toMatchObject({ written: 1, removed: 1, bytesTransferred: 3 });
  expect(mount.paths().map(mount.read)).toEqual(["new", "kept"]);
});

test("a sub-path shows and changes only what is below it, and need not exist yet", async ({ bench }) => {
  await bench.write({ "runs/1/a": "one", outside: "" });
  const [first, second] = [
    await bench.mount("1", { subPath: "/runs/1/" }),
    await bench.mount("2", { subPath: "runs/2" }),
  ];
  expect([first.paths(), second.paths()]).toEqual([["a"], []]);
  first.write({ a: "two" });
  second.write({ b: "" });
  expect(await first.commit()).toMatchObject({ replaced: ["a"] });
  await second.commit();
  await first.reload();
  expect([first.paths(), await bench.read("runs/2/b")]).toEqual([["a"], ""]);
  await expect(bench.mount("3", { subPath: "outside" })).rejects.toMatchObject({ code: "NotADirectory" });
  await expect(bench.mount("3", { subPath: "no", readOnly: true })).rejects.toMatchObject({ code: "PathNotFound" });
  await expect(bench.mount("3", { subPath: ".." })).rejects.toMatchObject({ code: "PathEscape" });
});
