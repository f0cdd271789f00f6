import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { expect, test } from "../support/cli-fixtures.ts";
import { startMount } from "./support.ts";

const MANUAL = "--no-background-commits";

test("a reader sees a writer's commit only after a reload, which an open file stops", async ({ tome }) => {
  await tome.writeRemote({ "data/old.txt": "old" });
  const [reader] = await Promise.all([startMount(tome, "g"), startMount(tome, "f", MANUAL)]);
  tome.writeLocal({ "f/new.txt": "from F" });
  expect(await tome.json("status", "f")).toMatchObject({ live: true, changes: [{ path: "new.txt", change: "added" }] });
  expect(await tome.json("commit", "f")).toMatchObject({ commit: 2, written: 1 });
  expect(fs.readdirSync(tome.local("g"))).toEqual(["data"]);

  const descriptor = fs.openSync(tome.local("g/data/old.txt"), "r");
  const holder = spawn("cat", { stdio: ["pipe", "ignore", "ignore", descriptor] });
  fs.closeSync(descriptor);
  expect(await tome.fails("reload", "g")).toContain(`cat (process ${holder.pid}) has "data/old.txt" open`);
  holder.stdin.end();
  await once(holder, "exit");

  expect(await tome.json("reload", "g/data")).toMatchObject({ commit: 2, written: 1, bytesTransferred: 6 });
  expect(tome.readLocal("g/new.txt")).toBe("from F");
  expect(await reader.end("SIGINT")).toMatchObject({ code: 0, stderr: expect.stringContaining("Nothing to commit") });
});

test("of two mounts that change one file the last wins, says so, and the other is in history", async ({ tome }) => {
  await tome.writeRemote({ file: "old" });
  const [, , third] = await Promise.all([
    startMount(tome, "a", MANUAL),
    startMount(tome, "b", MANUAL),
    startMount(tome, "c"),
  ]);
  tome.writeLocal({ "a/file": "first", "b/file": "second" });
  expect(await tome.json("commit", "a")).toMatchObject({ commit: 2, replaced: ["file"], conflicts: [] });
  expect(await tome.json("commit", "b")).toMatchObject({ commit: 3, replaced: ["file"], conflicts: ["file"] });
  expect(await tome.readRemote("file")).toBe("second");
  expect((await tome.ok("get", tome.volume, "file", "-", "--at", "2")).stdout).toBe("first");

  tome.writeLocal({ "c/file": "third" });
  await third.says(`warning: "file" replaced another writer's version, which is in history at commit 3.`);
});

test("twenty mounts write different files, and all arrive", async ({ tome }) => {
  const names = Array.from({ length: 20 }, (_, index) => `writer-${index}`);
  const mounts = await Promise.all(names.map((name) => startMount(tome, name)));
  expect((await tome.api.mounts()).items).toHaveLength(20);
  for (const name of names) tome.writeLocal({ [`${name}/shared/${name}`]: name });
  for (const { code, stderr } of await Promise.all(mounts.map((mount) => mount.end()))) expect(code, stderr).toBe(0);
  expect(await Promise.all(names.map((name) => tome.readRemote(`shared/${name}`)))).toEqual(names);
  expect((await tome.api.mounts()).items).toEqual([]);
  await tome.ok("check", tome.volume, "--read-data");
});

test.for(["SIGINT", "SIGTERM", "SIGHUP"])("%s ends a mount with a final commit", async (signal, { tome }) => {
  const mount = await startMount(tome, "m", MANUAL, "--sub-path", "runs/7");
  tome.writeLocal({ "m/file": "last words" });
  expect(await mount.end(signal)).toMatchObject({ code: 0 });
  expect(await tome.readRemote("runs/7/file")).toBe("last words");
});

test("a viewer mounts read-only, and is refused a writable mount", async ({ tome }) => {
  await tome.writeRemote({ file: "seen" });
  tome.env.TOME_TOKEN = (await tome.ok("token", "create", tome.volume, "--role", "viewer")).stdout.trim();
  expect(await tome.fails("mount", tome.volume, "m")).toContain("--read-only");
  const mount = await startMount(tome, "m", "--read-only");
  expect([tome.readLocal("m/file"), (await mount.end()).code]).toEqual(["seen", 0]);
});

test("a mounted volume is deleted only by force, which ends the mount and leaves its files", async ({ tome }) => {
  await tome.writeRemote({ file: "kept" });
  const mount = await startMount(tome, "m");
  expect(await tome.fails("delete", tome.volume, "-y")).toContain("mount");
  await tome.ok("delete", tome.volume, "-y", "--force");
  await tome.ok("create", tome.volume);
  tome.writeLocal({ "m/late": "" });
  expect(await mount.ended).toMatchObject({ code: 1, stderr: expect.stringContaining(tome.local("m")) });
  expect([tome.readLocal("m/file"), await tome.json("ls", tome.volume)]).toEqual(["kept", []]);
});

test("wrong directories get a clear refusal", async ({ tome }) => {
  tome.writeLocal({ "mine/notes": "precious" });
  expect(await tome.fails("mount", tome.volume, "mine")).toContain("is not empty");
  expect(await tome.fails("commit", "mine")).toContain("is not in a mount");
  await startMount(tome, "m", "--read-only");
  expect(await tome.fails("mount", tome.volume, "m")).toContain("is mounted already");
  expect(await tome.fails("commit", "m")).toContain("read-only");
  expect((await tome.ok("status")).stdout).toContain(tome.local("m"));
});
