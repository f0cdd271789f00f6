import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "./support/cli-fixtures.ts";
import { seededBytes } from "./support/trees.ts";

test("an overwritten file is found, read, compared and restored", async ({ tome }) => {
  const { volume } = tome;
  await tome.writeRemote({ best: "good" });
  await tome.writeRemote({ best: "ruined", other: "x" });
  expect(await tome.json("log", volume, "best", "--query", "[].commit")).toEqual([2, 1]);
  expect((await tome.ok("log", volume, "--limit", "1")).stdout).toMatch(/^COMMIT .*\n +3 .* added other\n$/);
  expect((await tome.ok("ls", volume, "--at", "1")).stdout).toBe("best\n");
  expect((await tome.ok("get", volume, "best", "-", "--at", "1")).stdout).toBe("good");
  expect(await tome.json("get", volume, "/", "then", "--at", "1")).toMatchObject({ commit: 1, files: 1 });
  expect((await tome.ok("diff", volume, "1")).stdout).toMatch(/\nmodified +4 B -> 6 B +best\nadded +1 B +other\n$/);
  expect(await tome.json("diff", volume, "2", "3", "--query", "[].path")).toEqual(["other"]);

  expect((await tome.json("restore", volume, "best", "--at", "1")).commit).toBe(4);
  expect([await tome.readRemote("best"), await tome.remotePaths()]).toEqual(["good", ["best", "other"]]);
  await tome.ok("restore", volume, "--at", "2");
  expect([await tome.readRemote("best"), await tome.remotePaths()]).toEqual(["ruined", ["best"]]);
  await tome.fails("ls", volume, "--at", "99");
});

test("purge drops history and keeps the files", async ({ tome }) => {
  await tome.writeRemote({ a: seededBytes(1000) });
  await tome.writeRemote({ a: "now" });
  expect((await tome.ok("gc", "--dry-run")).stdout).toMatch(/^Would free /);
  expect((await tome.json("purge", tome.volume, "-y")).bytesFreed).toBeGreaterThanOrEqual(1000);
  await tome.fails("get", tome.volume, "a", "-", "--at", "1");
  expect(await tome.json("gc")).toMatchObject({ dryRun: false });
  expect(await tome.readRemote("a")).toBe("now");
});

test("damage fails get and check, which name the file, and put heals it", async ({ tome, server }) => {
  const bytes = seededBytes(5000, "damaged");
  tome.writeLocal({ "dir/fine": "fine", "dir/model": bytes });
  await tome.ok("put", tome.volume, "dir");
  expect((await tome.ok("check", tome.volume, "--read-data")).stdout).toMatch(/^No problems/);

  const files = readdirSync(server.data, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const pack = files
    .map(({ parentPath, name }) => join(parentPath, name))
    .find((path) => readFileSync(path).includes(bytes));
  const stored = readFileSync(pack);
  stored[stored.indexOf(bytes) + 100] ^= 1;
  writeFileSync(pack, stored);

  expect(await tome.fails("get", tome.volume, "dir", "back")).toContain('"dir/model" are damaged');
  expect(await tome.run("check", "--read-data")).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("dir/model"),
  });
  expect((await tome.json("put", tome.volume, "dir", "-f")).bytesTransferred).toBe(5000);
  await tome.ok("check", "--read-data");
  await tome.ok("get", tome.volume, "dir", "back");
});
