import { seededBytes } from "../lib/core/testing/random.ts";
import { expect, test } from "./support/cli-fixtures.ts";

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
  await tome.writeRemote({ a: seededBytes(0, 1000) });
  await tome.writeRemote({ a: "now" });
  expect((await tome.ok("gc", "--dry-run")).stdout).toMatch(/^Would free /);
  expect((await tome.json("purge", tome.volume, "-y")).bytesFreed).toBeGreaterThanOrEqual(1000);
  await tome.fails("get", tome.volume, "a", "-", "--at", "1");
  expect(await tome.json("gc")).toMatchObject({ dryRun: false });
  expect(await tome.readRemote("a")).toBe("now");
});

test("info shows what history costs, and gc frees that once its retention is over", async ({ tome }) => {
  const { volume } = tome;
  await tome.writeRemote({ a: seededBytes(0, 3072) });
  await tome.writeRemote({ a: seededBytes("new", 1024) });
  await tome.ok("gc");
  expect((await tome.ok("info", volume)).stdout).toMatch(/4\.0 KiB, of which history is 3\.0 KiB\n(.*\n)*.*7 days/);

  await tome.ok("update", volume, "--retention", "0");
  expect(await tome.json("gc", "--dry-run")).toMatchObject({ dryRun: true, bytesFreed: 3072 });
  await tome.ok("ls", volume, "--at", "1");
  expect(await tome.json("gc")).toMatchObject({ dryRun: false, bytesFreed: 3072 });
  expect(await tome.fails("ls", volume, "--at", "1")).toContain("no longer kept");
  expect((await tome.ok("info", volume)).stdout).toContain("1.0 KiB, of which history is 0 B");
});
