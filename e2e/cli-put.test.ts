import { appendFileSync, linkSync, symlinkSync, writeFileSync } from "node:fs";
import { KiB, MiB } from "../lib/core/limits.ts";
import { seededBytes } from "../lib/core/testing/random.ts";
import { runTome } from "./support/cli.ts";
import { expect, test } from "./support/cli-fixtures.ts";

test.for([
  ["dir", [], ["dir", "dir/a"], "/dir/"],
  ["dir", ["/x/"], ["x", "x/dir", "x/dir/a"], "/x/dir/"],
  ["dir/", ["/x/"], ["x", "x/a"], "/x/"],
  ["dir/.", [], ["a"], "/"],
  [".", [], ["dir", "dir/a"], "/"],
  ["dir", ["/x"], ["x", "x/a"], "/x/"],
  ["dir/a", [], ["a"], "/a"],
  ["dir/a", ["x/"], ["x", "x/a"], "/x/a"],
  ["dir/a", ["x/y"], ["x", "x/y"], "/x/y"],
])("put %s %j lands where it says", async ([local, remote, paths, place], { tome }) => {
  tome.writeLocal({ "dir/a": "1" });
  const { stdout, stderr } = await tome.ok("put", tome.volume, local, ...remote);
  expect(await tome.remotePaths()).toEqual(paths);
  expect(stdout).toBe("");
  expect(stderr).toBe(`Put 1 file (1 B) at ${tome.volume}:${place}, sending 1 B (commit 1).\n`);
});

test("a directory gets the same name every time, and a file goes into a directory", async ({ tome }) => {
  tome.writeLocal({ "dir/a": "1", b: "2" });
  await tome.ok("put", tome.volume, "dir", "/x");
  expect((await tome.ok("put", tome.volume, "dir", "/x", "-f")).stderr).toContain("Nothing to change");
  await tome.ok("put", tome.volume, "b", "/x");
  expect(await tome.remotePaths()).toEqual(["x", "x/a", "x/b"]);
});

test("a conflict is found before any byte moves, even when the bytes are known", async ({ tome }) => {
  await tome.writeRemote({ "dir/taken": "old", known: "known bytes", "dir/folder/a": "" });
  tome.writeLocal({ "dir/fresh": seededBytes(0, MiB), "dir/taken": "known bytes" });
  const { routes } = await tome.proxy();
  expect(await tome.fails("put", tome.volume, "dir")).toMatch(/"dir\/taken" already exists.*\nhint: .*-f/);
  expect(await tome.fails("put", tome.volume, "dir/fresh", "known/below")).toContain(
    '"known" is in the volume and is not',
  );
  expect(await tome.fails("put", tome.volume, "dir", "known", "-f")).toContain("not a directory");
  tome.writeLocal({ "dir/folder": "a file" });
  expect(await tome.fails("put", tome.volume, "dir", "-f")).toContain("a file never replaces");
  expect(routes).not.toContain("POST /blocks");
  expect(await tome.readRemote("dir/taken")).toBe("old");
});

test("quota is refused before sending, with the numbers, and a change that does not grow passes", async ({ tome }) => {
  await tome.writeRemote({ kept: seededBytes("kept", 2 * MiB) });
  await tome.api.update({ quotaMiB: 3 });
  tome.writeLocal({ big: seededBytes(0, 2 * MiB) });
  const { routes } = await tome.proxy();
  expect(await tome.fails("put", tome.volume, "big")).toMatch(/2\.0 MiB.*3\.0 MiB|3\.0 MiB.*2\.0 MiB/);
  const piped = await runTome(["put", tome.volume, "-", "big"], { env: tome.env, input: seededBytes(0, 2 * MiB) });
  expect([piped.code, piped.stderr]).toEqual([1, expect.stringContaining("quota")]);
  expect(routes).not.toContain("POST /blocks");
  await tome.ok("put", tome.volume, "big", "kept", "-f");
});

test("only changed blocks are sent, and equal blocks once", async ({ tome }) => {
  const bytes = seededBytes(0, 20 * MiB);
  const put = async (path) => (await tome.json("put", tome.volume, path, "-f")).bytesTransferred;
  tome.writeLocal({ model: bytes, zeros: Buffer.alloc(32 * MiB) });
  expect(await tome.json("put", tome.volume, "model")).toEqual({
    commit: 1,
    files: 1,
    bytes: 20 * MiB,
    bytesTransferred: 20 * MiB,
  });
  bytes[9 * MiB] ^= 1;
  tome.writeLocal({ model: bytes });
  expect(await put("model")).toBe(8 * MiB);
  appendFileSync(tome.local("model"), "tail");
  expect(await put("model")).toBe(4);
  expect(await put("zeros")).toBe(8 * MiB);
  expect(
    (await tome.ok("get", tome.volume, "model", "-")).bytes.equals(Buffer.concat([bytes, Buffer.from("tail")])),
  ).toBe(true);
});

test("a replacement is cut along the stored blocks, whoever chose them", async ({ tome }) => {
  const bytes = seededBytes(0, 900 * KiB);
  const parts = [0, 1, 2].map((part) => bytes.subarray(part * 300 * KiB, (part + 1) * 300 * KiB));
  await tome.api.commit({ operations: [{ op: "put", path: "a", blocks: await tome.api.writeBlocks(parts) }] });
  bytes[400 * KiB] ^= 1;
  tome.writeLocal({ a: bytes });
  expect((await tome.json("put", tome.volume, "a", "-f")).bytesTransferred).toBe(300 * KiB);
});

test("thousands of small files take a few requests and one commit", async ({ tome }) => {
  tome.writeLocal(Object.fromEntries(Array.from({ length: 4500 }, (_, n) => [`many/${n % 7}/${n}`, `file ${n}`])));
  const { routes } = await tome.proxy();
  expect(await tome.json("put", tome.volume, "many")).toMatchObject({ commit: 1, files: 4500 });
  expect(await tome.json("get", tome.volume, "many", "back")).toMatchObject({ files: 4500 });
  expect(routes.length).toBeLessThan(35);
  expect(tome.readLocal("back/5/4499")).toBe("file 4499");
});

test("standard input becomes a file, and needs a name", async ({ tome }) => {
  const input = seededBytes(0, 41 * MiB + 1);
  expect((await runTome(["put", tome.volume, "-", "in/data"], { env: tome.env, input })).code).toBe(0);
  expect((await tome.ok("get", tome.volume, "in/data", "-")).bytes.equals(input)).toBe(true);
  await tome.ok("put", tome.volume, "-", "empty");
  expect(await tome.readRemote("empty")).toBe("");
  expect(await tome.run("put", tome.volume, "-")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("no name"),
  });
});

test("--exclude matches names at any depth, paths from the top, and directories alone", async ({ tome }) => {
  const paths = [".git/HEAD", "a.pyc", "src/.b.pyc", "src/b.py", "data/raw/x", "src/data/raw/x", "out/x", "src/out"];
  tome.writeLocal(Object.fromEntries(paths.map((path) => [path, ""])));
  await tome.ok(
    "put",
    tome.volume,
    ".",
    ...[".git", "*.pyc", "data/raw", "out/"].flatMap((glob) => ["--exclude", glob]),
  );
  expect(await tome.remotePaths()).toEqual([
    "data",
    "src",
    "src/b.py",
    "src/data",
    "src/data/raw",
    "src/data/raw/x",
    "src/out",
  ]);
});

test("a named symlink is followed, and those below a directory are stored", async ({ tome }) => {
  tome.writeLocal({ "real/a": "1" });
  symlinkSync("a", tome.local("real/link"));
  symlinkSync("real", tome.local("latest"));
  await tome.ok("put", tome.volume, "latest");
  expect((await tome.api.stat("latest/link")).entry).toMatchObject({ type: "symlink", target: "a" });
});

test("hard links become separate files on version 1", async ({ tome }) => {
  tome.writeLocal({ "dir/a": "same" });
  linkSync(tome.local("dir/a"), tome.local("dir/b"));
  const old = `${tome.volume}-1`;
  await tome.ok("create", old, "--version", "1");
  expect(await tome.json("put", old, "dir")).toMatchObject({ files: 2, bytes: 8, bytesTransferred: 4 });
  expect((await tome.ok("get", old, "dir/b", "-")).stdout).toBe("same");
});

test("what cannot be stored is named, and nothing is committed", async ({ tome }) => {
  tome.writeLocal({ "dir/fine": "1" });
  writeFileSync(Buffer.concat([Buffer.from(tome.local("dir/caf")), Buffer.of(0xe9)]), "latin-1");
  expect(await tome.fails("put", tome.volume, "dir")).toContain("is not UTF-8");
  expect(await tome.fails("put", tome.volume, "absent")).toBe('error: "absent": no such file or directory.\n');
  expect(await tome.fails("put", tome.volume, "dir/fine", "../up")).toContain("climbs above");
  expect(await tome.remotePaths()).toEqual([]);
  await tome.ok("put", tome.volume, "dir", "--exclude", "caf*");
});
