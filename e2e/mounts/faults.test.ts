import fs from "node:fs";
import { join } from "node:path";
import { shortHash } from "../../lib/sdk/mount/state.ts";
import { runProgram } from "../support/cli.ts";
import { expect, test } from "../support/cli-fixtures.ts";
import { scratchFolder, scratchServer } from "../support/scratch.ts";
import { TOME_BIN } from "../support/server.ts";
import { describeTree } from "../support/trees.ts";
import { has, startMount, until } from "./support.ts";

const MANUAL = "--no-background-commits";

test.for(["mounting again", "tome commit"])("what a killed mount left is recovered by %s", async (way, { tome }) => {
  await tome.writeRemote({ edited: "old", removed: "old", theirs: "old" });
  const mount = await startMount(tome, "m", MANUAL);
  tome.writeLocal({ "m/edited": "ours", "m/added": "ours" });
  fs.rmSync(tome.local("m/removed"));
  await mount.end("SIGKILL");
  await tome.writeRemote({ theirs: "new" });
  expect(await tome.json("status", "m")).toMatchObject({ live: false, changes: { length: 3 } });

  if (way === "tome commit") await tome.ok("commit", "m");
  else await (await startMount(tome, "m")).end();
  expect(await tome.remotePaths()).toEqual(["added", "edited", "theirs"]);
  expect(await Promise.all(["edited", "theirs"].map(tome.readRemote))).toEqual(["ours", "new"]);
  expect((await tome.api.mounts()).items).toEqual([]);
});

test("a commit that landed just before a kill is not made again over a later one", async ({ tome, server }) => {
  let mount: Awaited<ReturnType<typeof startMount>> | undefined;
  await tome.proxy(async ({ route, fetch }) => {
    if (route !== "POST /commits") return;
    await fetch();
    await mount?.end("SIGKILL");
    return true;
  });
  mount = await startMount(tome, "m");
  tome.writeLocal({ "m/file": "ours" });
  await mount.ended;
  await tome.writeRemote({ file: "later" });

  tome.env.TOME_URL = server.url;
  expect((await (await startMount(tome, "m")).end()).stderr).toContain("Nothing to commit");
  expect([tome.readLocal("m/file"), await tome.readRemote("file")]).toEqual(["later", "later"]);
});

test.runIf(has("strace")).for([
  ["unlink", "d/gone"],
  ["rmdir", "was-directory"],
  ["mkdir", "was-file"],
  ["rename", "d/changed"],
  ["rename", "new/deep/file"],
  ["rename", "was-file/inner"],
])("a reload killed at the %s of %s is never taken for local edits", async ([call, path], { tome }) => {
  const old = { "d/changed": "old", "d/gone": "old", "was-directory/inner": "old", "was-file": "old", mine: "old" };
  await tome.writeRemote(old);
  await (await startMount(tome, "m")).end();
  const removals = ["d/gone", "was-directory", "was-file"].map((path) => ({ op: "remove", path, recursive: true }));
  await tome.api.commit({ operations: removals });
  await tome.writeRemote({ "d/changed": "new", "new/deep/file": "new", "was-directory": "", "was-file/inner": "" });
  tome.writeLocal({ "m/mine": "ours" });

  // strace kills the process as it enters the call, and knows a rename by its source.
  const draft = join(tome.env.TOME_STATE, "mounts", shortHash(tome.local("m")), "drafts", shortHash(path));
  const watched = call === "rename" ? draft : tome.local(`m/${path}`);
  const kill = ["-o", "/dev/null", "-P", watched, "-e", `inject=/^${call}|unlinkat:signal=KILL`];
  const { code } = await runProgram("strace", [...kill, process.execPath, TOME_BIN, "reload", "m"], tome);
  expect(code).toBe(null);

  await tome.writeRemote({ "d/changed": "newer" });
  expect((await tome.json("status", "m")).changes).toEqual([{ path: "mine", change: "modified" }]);
  expect(await tome.json("commit", "m")).toMatchObject({ written: 1, removed: 0 });
  expect(await tome.json("reload", "m")).toMatchObject({ shadowed: [] });
  await tome.ok("get", tome.volume, "/", "copy");
  const filesOf = (root) =>
    Object.entries(describeTree(tome.local(root))).map(([name, facts]) => [name, facts.replace(/^(40\d+) .*/, "$1")]);
  expect(filesOf("m")).toEqual(filesOf("copy"));
  expect([tome.readLocal("m/d/changed"), tome.readLocal("m/mine")]).toEqual(["newer", "ours"]);
});

test("while the server is away the job goes on, and its files arrive when the server is back", async ({ tome }) => {
  const data = scratchFolder();
  const first = await scratchServer({ data });
  await first.api.createVolume({ name: tome.volume });
  Object.assign(tome.env, first.env, { TOME_RETRIES: "0" });
  const mount = await startMount(tome, "m");
  await first.kill();
  tome.writeLocal({ "m/file": "written in the dark" });
  await mount.says("Changes stay local, and commits retry.");
  expect(await tome.json("status", "m")).toMatchObject({ changes: [{ path: "file" }], error: expect.any(String) });

  const second = await scratchServer({ data, port: first.port, token: first.token });
  const read = async (path) => String(Buffer.from(await second.api.volume(tome.volume).readFile(path)));
  expect(await until(() => read("file"))).toBe("written in the dark");

  await second.kill();
  tome.writeLocal({ "m/last": "precious" });
  const { code, stderr } = await mount.end();
  expect([code, stderr]).toEqual([1, expect.stringContaining(`the files are still in "${tome.local("m")}"`)]);
  await scratchServer({ data, port: first.port, token: first.token });
  await tome.ok("commit", /run: tome commit (.*)/.exec(stderr)[1]);
  expect(await read("last")).toBe("precious");
});

test("what a server lost by going back to a backup is kept, and committed again", async ({ tome }) => {
  const [data, backup] = [scratchFolder(), scratchFolder()];
  const first = await scratchServer({ data });
  const { port, token } = first;
  await first.api.createVolume({ name: tome.volume });
  Object.assign(tome.env, first.env);
  await (await startMount(tome, "m")).end();
  await first.kill("SIGTERM");
  fs.cpSync(data, backup, { recursive: true });

  const second = await scratchServer({ data, port, token });
  const commit = (name) => {
    tome.writeLocal({ [`m/${name}`]: name });
    return tome.ok("commit", "m");
  };
  await commit("only-copy");
  await second.kill("SIGTERM");
  await scratchServer({ data: backup, port, token });
  for (const name of ["a", "b"]) await commit(name);
  await tome.ok("reload", "m");
  await tome.ok("commit", "m");
  expect((await tome.ok("get", tome.volume, "only-copy", "-")).stdout).toBe("only-copy");
});
