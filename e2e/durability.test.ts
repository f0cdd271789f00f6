import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { MiB } from "../lib/core/limits.ts";
import { seededBytes, sha256 } from "../lib/core/testing/random.ts";
import { runTome } from "./support/cli.ts";
import { filesBelow, scratchFolder, scratchServer } from "./support/scratch.ts";

const succeeds = (command: string, ...args: string[]) => spawnSync(command, args).status === 0;

async function newVolume(server, name = "v", options = {}) {
  return server.api.volume((await server.api.createVolume({ name, ...options })).id);
}

/** The system calls that a process makes during `work`, each with the lines of the trace at which it began and ended. */
async function systemCalls(pid: number, work: () => Promise<unknown>) {
  const file = join(scratchFolder(), "trace");
  const tracer = spawn("strace", [
    "-f",
    "-y",
    "-o",
    file,
    "-e",
    "trace=write,writev,pwrite64,fsync,fdatasync",
    "-p",
    String(pid),
  ]);
  await once(tracer.stderr, "data");
  await work();
  tracer.kill("SIGINT");
  await once(tracer, "exit");
  const lines = readFileSync(file, "utf8").split("\n");
  return lines.map((text, began) => {
    const resumed = new RegExp(`^${text.split(" ")[0]} +<\\.\\.\\.`);
    const ended = text.includes("<unfinished")
      ? lines.findIndex((line, at) => at > began && resumed.test(line))
      : began;
    return { text, began, ended };
  });
}

test("a pack is durable before the rows that name it, and those before the answer", async ({ skip }) => {
  skip(
    !succeeds("strace", "-o", "/dev/null", "true") || process.getuid() !== 0,
    "needs strace, and the right to attach it",
  );
  const server = await scratchServer({ env: { UV_USE_IO_URING: "0" } });
  const [first, second] = [await newVolume(server, "first"), await newVolume(server, "second")];
  const writes = [
    () => first.writeFile("a", seededBytes(1, 3 * MiB)),
    () => second.writeBlocks([seededBytes(2, 3 * MiB)]),
  ];

  for (const write of writes) {
    const calls = await systemCalls(server.pid, write);
    const all = (pattern: RegExp) => {
      const found = calls.filter((call) => pattern.test(call.text));
      expect(found.length, String(pattern)).toBeGreaterThan(0);
      return { began: found[0].began, ended: Math.max(...found.map((call) => call.ended)), last: found.at(-1) };
    };
    const packSync = all(/sync\(\d+<[^>]*\/packs\/vo-\w+\/\w+>/);
    const rows = all(/pwrite64\(\d+<[^>]*tome\.db-wal>/);
    const rowsSync = all(/sync\(\d+<[^>]*tome\.db-wal>/).last;
    expect(all(/write\w*\(\d+<[^>]*\/packs\/vo-/).ended).toBeLessThan(packSync.began);
    expect(packSync.ended).toBeLessThan(rows.began);
    expect(all(/sync\(\d+<[^>]*\/packs\/vo-\w+>/).ended).toBeLessThan(rows.began);
    expect(all(/sync\(\d+<[^>]*\/packs>/).ended).toBeLessThan(rows.began);
    expect(rows.ended).toBeLessThan(rowsSync.began);
    expect(rowsSync.ended).toBeLessThan(all(/HTTP\/1\.1 200/).began);
  }
});

test("a full disk gives NoSpace, reads go on, and deleting a volume recovers", async ({ skip }) => {
  const disk = scratchFolder();
  skip(
    !succeeds("mount", "-t", "tmpfs", "-o", "size=48m", "tmpfs", disk),
    "needs the right to mount a small file system",
  );
  onTestFinished(() => void spawnSync("umount", ["--lazy", disk]));
  const server = await scratchServer({ data: join(disk, "data") });
  const [kept, hog] = [await newVolume(server, "kept"), await newVolume(server, "hog")];
  await kept.writeFile("a", "still here");
  const fill = async () => {
    for (let n = 0; n < 48; n++) await hog.writeFile(`${n}`, seededBytes(n, MiB));
  };
  const noSpace = { code: "NoSpace" };
  await expect(fill()).rejects.toMatchObject(noSpace);
  await expect(kept.writeBlocks([seededBytes("b", 2 * MiB)])).rejects.toMatchObject(noSpace);
  // The reserve keeps small changes working.
  await hog.commit({ operations: [{ op: "remove", path: "0" }] });

  // Something else then takes even the reserve.
  expect(() => writeFileSync(join(disk, "other"), Buffer.alloc(48 * MiB))).toThrow("ENOSPC");
  const many = Array.from({ length: 10_000 }, (_, n) => ({ op: "mkdir", path: `${"d".repeat(200)}${n}` }));
  await expect(kept.commit({ operations: many })).rejects.toMatchObject(noSpace);
  expect(Buffer.from(await kept.readFile("a")).toString()).toBe("still here");
  expect((await kept.entries()).items).toHaveLength(1);

  await hog.delete({ confirm: (await hog.info()).id });
  await kept.writeFile("b", seededBytes("b", 10 * MiB));
  expect((await server.api.check({ readData: true })).problems).toEqual([]);
});

test("deleting and purging take names and bytes out of every file of the running server", async () => {
  const server = await scratchServer();
  const [kept, doomed] = [await newVolume(server, "kept"), await newVolume(server, "doomed")];
  const holders = (text: string) => filesBelow(server.data).filter((file) => readFileSync(file).includes(text));
  // Rows of both, interleaved, so that they share pages and those get split.
  for (let round = 0; round < 20; round++) {
    const make = (prefix) =>
      Array.from({ length: 100 }, (_, n) => ({ op: "mkdir", path: `${prefix}-${sha256(`${round} ${n}`)}` }));
    await kept.commit({ operations: [...make("stays"), ...make("old/purged-name")] });
    await doomed.commit({ operations: make("deleted-name") });
  }
  await doomed.writeFile("deleted-name", "deleted bytes");
  await kept.writeFile("old/purged-name", "purged bytes");
  await kept.writeFile("old/purged-name", "more purged bytes", { force: true });
  await kept.commit({
    operations: [
      { op: "remove", path: "old/purged-name" },
      { op: "remove", path: "old", recursive: true },
    ],
  });
  const secrets = ["deleted-name", "deleted bytes", "purged-name", "purged bytes"];
  expect(secrets.filter((text) => holders(text).length > 0)).toEqual(secrets);

  await doomed.delete({ confirm: (await doomed.info()).id });
  expect(secrets.slice(0, 2).flatMap(holders)).toEqual([]);
  await kept.purge();
  expect(secrets.flatMap(holders)).toEqual([]);
  expect((await kept.entries({ limit: 1 })).total).toBe(2000);
});

test("a backup taken under writers and purges opens, whole", async () => {
  const server = await scratchServer();
  const [steady, busy] = [await newVolume(server, "steady"), await newVolume(server, "busy")];
  await steady.writeFile("a", "first");
  await steady.writeFile("a", "second", { force: true });
  let running = true;
  const repeat = async (work) => {
    for (let n = 0; running; n++) await work(n);
  };
  const load = Promise.all([
    repeat((n) => busy.writeFile("f", seededBytes(n, 50_000), { force: true })),
    repeat(() => busy.purge()),
  ]);
  const copy = join(scratchFolder(), "backup");
  const backup = await runTome(["admin", "backup", copy, "--data", server.data]);
  running = false;
  await load;
  expect(backup).toMatchObject({ code: 0 });
  expect((await runTome(["admin", "backup", copy, "--data", server.data])).stderr).toContain("is not empty");

  const { api } = await scratchServer({ data: copy });
  expect((await api.check({ readData: true })).problems).toEqual([]);
  expect(Buffer.from(await api.volume("steady").readFile("a", { at: 1 })).toString()).toBe("first");
  expect(await api.volume("busy").readFile("f")).toHaveLength(50_000);
  await api.collect({});
});

test("a server with an empty or foreign database, or without its packs, refuses to run and removes no pack", async () => {
  const [server, other] = [await scratchServer(), await scratchServer()];
  await (await newVolume(server)).writeFile("a", "precious");
  await Promise.all([server.kill("SIGTERM"), other.kill("SIGTERM")]);
  const packs = filesBelow(join(server.data, "packs"));
  const expectRefusal = async (data: string) => {
    const { code, stderr } = await runTome(["serve", "--port", "0", "--data", data], { env: server.env });
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/^error: The database and the pack store do not belong together/),
    ]);
    expect(filesBelow(join(server.data, "packs"))).toEqual(packs);
  };

  rmSync(join(server.data, "tome.db"));
  await expectRefusal(server.data);
  await expectRefusal(server.data);
  cpSync(join(other.data, "tome.db"), join(server.data, "tome.db"));
  await expectRefusal(server.data);
  rmSync(join(other.data, "packs"), { recursive: true });
  await expectRefusal(other.data);
});
