import { execFileSync } from "node:child_process";
import {
  chmodSync,
  linkSync,
  lstatSync,
  lutimesSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  utimesSync,
} from "node:fs";
import { fileURLToPath } from "node:url";
import { getCommand } from "../lib/core/commands.ts";
import { MiB } from "../lib/core/limits.ts";
import { seededBytes } from "../lib/core/testing/random.ts";
import { runProgram } from "./support/cli.ts";
import { expect, test } from "./support/cli-fixtures.ts";
import { TOME_BIN } from "./support/server.ts";
import { describeTree } from "./support/trees.ts";

const AWKWARD_NAMES = [
  "a#b",
  "a&b",
  "a+b",
  "a?b",
  "100%/a%20b",
  "100%/a b",
  "it's",
  "模型 v1.bin",
  "run/x",
  "run /x",
  "e\u0301",
];

test("a tree comes back identical in bytes, modes, times, links and empty directories", async ({ tome }) => {
  tome.writeLocal({
    ...Object.fromEntries(AWKWARD_NAMES.map((name) => [`tree/${name}`, name])),
    "tree/empty/": "",
    "tree/nothing": "",
    "tree/line\nbreak": "x",
    [`tree/${"é".repeat(127)}`]: "longest name",
    "tree/bin/run": "#!/bin/sh",
    "tree/locked/big": seededBytes(0, 17 * MiB),
  });
  linkSync(tome.local("tree/locked/big"), tome.local("tree/bin/same"));
  symlinkSync("../locked", tome.local("tree/bin/link"));
  symlinkSync("/nowhere", tome.local("tree/dangling"));
  execFileSync("mkfifo", [tome.local("tree/pipe")]);
  for (const [path, mode] of Object.entries({ "bin/run": 0o777, "locked/big": 0o400, locked: 0o555, empty: 0o1770 })) {
    chmodSync(tome.local(`tree/${path}`), mode);
  }
  utimesSync(tome.local("tree/nothing"), "-86400", "-86400");
  lutimesSync(tome.local("tree/dangling"), 1e9, 1e9 + 0.125);

  await tome.ok("put", tome.volume, "tree");
  const result = await tome.json("get", tome.volume, "tree", "new/back");
  expect(describeTree(tome.local("new/back"))).toEqual(describeTree(tome.local("tree")));
  expect(readdirSync(tome.local("new"))).toEqual(["back"]);
  expect(result).toMatchObject({ commit: 1, files: 17 });
  expect(result.bytesTransferred).toBeLessThan(18 * MiB);
});

test("a real folder comes back identical", async ({ tome }) => {
  const folder = fileURLToPath(new URL("../node_modules/kysely", import.meta.url));
  await tome.ok("put", tome.volume, folder, "package");
  await tome.ok("get", tome.volume, "package");
  expect(describeTree(tome.local("package"))).toEqual(describeTree(folder));
});

test.for([
  ["dir", "new", "new/a"],
  ["dir", "there", "there/dir/a"],
  ["dir/", "there/", "there/dir/a"],
  ["/", "there", "there/dir/a"],
  ["/", "new", "new/dir/a"],
  ["dir/a", "new", "new"],
  ["dir/a", "new/", "new/a"],
  ["dir/a", "there", "there/a"],
])("get %s %s gives %s", async ([remote, local, landed], { tome }) => {
  await tome.writeRemote({ "dir/a": "1" });
  tome.writeLocal({ "there/": "" });
  await tome.ok("get", tome.volume, remote, local);
  expect(tome.readLocal(landed)).toBe("1");
});

test("identical files are skipped; differing ones need -f, which deletes nothing else", async ({ tome }) => {
  await tome.writeRemote({ "dir/added": "new", "dir/differs": "theirs", "dir/same": "same" });
  tome.writeLocal({ "dir/differs": "myself", "dir/same": "same", "dir/mine": "kept" });
  const before = describeTree(tome.cwd);
  expect(await tome.fails("get", tome.volume, "dir")).toMatch(/differs" already exists.*\nhint: .*-f/);
  expect(describeTree(tome.cwd)).toEqual(before);

  expect(await tome.json("get", tome.volume, "dir", "-f")).toEqual({
    commit: 3,
    files: 3,
    bytes: 13,
    bytesTransferred: 9,
  });
  expect(readdirSync(tome.local("dir"))).toEqual(["added", "differs", "mine", "same"]);
  expect(tome.readLocal("dir/differs")).toBe("theirs");
  expect((await tome.json("get", tome.volume, "dir")).bytesTransferred).toBe(0);
});

test("-f fetches only the blocks that the old file lacks, and leaves its other links alone", async ({ tome }) => {
  const bytes = seededBytes(0, 20 * MiB);
  await tome.writeRemote({ model: bytes });
  const old = Buffer.from(bytes).fill(0, 9 * MiB, 9 * MiB + 10);
  tome.writeLocal({ model: old });
  linkSync(tome.local("model"), tome.local("backup"));
  expect((await tome.json("get", tome.volume, "model", "-f")).bytesTransferred).toBe(8 * MiB);
  expect(readFileSync(tome.local("model")).equals(bytes)).toBe(true);
  expect(readFileSync(tome.local("backup")).equals(old)).toBe(true);
});

test("even -f neither replaces a directory nor writes through a symlink", async ({ tome }) => {
  await tome.writeRemote({ "one/file": "new", "two/sub/a": "new", "three/file": "new" });
  tome.writeLocal({ "one/file/mine": "kept", "two/": "", "three/": "", "outside/file": "kept" });
  symlinkSync("../outside", tome.local("two/sub"));
  symlinkSync("../outside/file", tome.local("three/file"));
  const outside = describeTree(tome.local("outside"));

  expect(await tome.fails("get", tome.volume, "one", "-f")).toContain("is a directory");
  expect(await tome.fails("get", tome.volume, "two", "-f")).toContain("never writes through");
  await tome.ok("get", tome.volume, "three", "-f");
  expect(lstatSync(tome.local("three/file")).isFile()).toBe(true);
  expect(tome.readLocal("one/file/mine")).toBe("kept");
  expect(describeTree(tome.local("outside"))).toEqual(outside);
});

test("set-id bits are dropped and sockets are left out", async ({ tome }) => {
  await tome.api.commit({
    operations: [
      { op: "put", path: "dir/tool", blocks: [], mode: 0o6755 },
      { op: "mknod", path: "dir/socket", type: "socket" },
    ],
  });
  expect((await tome.ok("get", tome.volume, "dir")).stderr).toContain('warning: "dir/socket" is a socket');
  expect(lstatSync(tome.local("dir/tool")).mode & 0o7777).toBe(0o755);
});

test("- gives a pipe the file's bytes and nothing else", async ({ tome }) => {
  const bytes = seededBytes(0, 9 * MiB);
  await tome.writeRemote({ "dir/a": bytes });
  const piped = await tome.ok("get", tome.volume, "dir/a", "-");
  expect([piped.bytes.equals(bytes), piped.stderr]).toEqual([true, ""]);
  expect(await tome.fails("get", tome.volume, "dir", "-")).toContain("is a directory");
  expect((await tome.run("get", tome.volume, "dir/a", "-", "--json")).code).toBe(2);

  const line = `"${process.execPath}" "${TOME_BIN}" get ${tome.volume} dir/a - | head -c 3`;
  const cut = await runProgram("bash", ["-o", "pipefail", "-c", line], { env: tome.env });
  expect([cut.code, cut.bytes.length, cut.stderr]).toEqual([0, 3, ""]);
});

test("the line that the dashboard offers fetches exactly that file", async ({ tome }) => {
  const name = "-x $(y).bin";
  const bytes = seededBytes(0, 20_000_000);
  await tome.writeRemote({ [name]: bytes });
  const line = getCommand({ volume: tome.volume, environment: "main", paths: [name] });
  const script = `tome() { "${process.execPath}" "${TOME_BIN}" "$@"; }; ${line}`;
  expect((await runProgram("sh", ["-c", script], tome)).code).toBe(0);
  expect(readdirSync(tome.cwd)).toEqual([name]);
  expect(readFileSync(tome.local(name)).equals(bytes)).toBe(true);
});

test("a missing path leaves nothing behind", async ({ tome }) => {
  expect(await tome.fails("get", tome.volume, "absent", "new/place")).toContain('"absent" does not exist');
  expect(readdirSync(tome.cwd)).toEqual([]);
});
