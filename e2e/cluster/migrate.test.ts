import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ApiClient } from "../../lib/client/api-client.ts";
import { commitOperations } from "../../lib/client/staging.ts";
import { collect } from "../../lib/core/collections.ts";
import { MiB } from "../../lib/core/limits.ts";
import { seededBytes } from "../../lib/core/testing/random.ts";
import { S3PackStore } from "../../lib/store/s3/s3-pack-store.ts";
import { loadDriver } from "../../lib/store/sqlite/native.ts";
import { runSql } from "../../lib/store/testing/test-services.ts";
import { runTome } from "../support/cli.ts";
import { startProxy } from "../support/proxy.ts";
import { filesBelow, scratchFolder, scratchServer } from "../support/scratch.ts";
import { TOME_BIN } from "../support/server.ts";
import { newCluster } from "./support.ts";

/** A running embedded server with a volume, and empty stores to move it to. */
async function prepare() {
  const cluster = await newCluster();
  const packs = await S3PackStore.open(cluster.storageUrl);
  onTestFinished(() => packs.close().then(cluster.stop));
  const data = scratchFolder();
  const embedded = await scratchServer({ data, token: cluster.token });
  const { id } = await embedded.api.createVolume({ name: "data", labels: { team: "模型" }, retentionDays: 2.5 });
  const env = { ...cluster.env, TOME_DATA: data };
  return {
    cluster,
    embedded,
    data,
    id,
    env,
    packs,
    volume: embedded.api.volume(id),
    keys: async (folder?: string) => (await collect(packs.list(folder))).map(({ key }) => key),
    migrate: (...flags: string[]) => runTome(["admin", "migrate", ...flags], { env }),
  };
}

const said = (code: number, words: string) => ({ code, stderr: expect.stringContaining(words) });
const textOf = async (read: Promise<Uint8Array>) => Buffer.from(await read).toString();

async function expectSameRows(data: string, databaseUrl: string) {
  const sqlite = new (loadDriver())(join(data, "tome.db"), { readonly: true });
  const tables = await runSql(databaseUrl, "select tablename from pg_tables where schemaname = current_schema()");
  const sorted = (rows: unknown[]) => rows.map((row) => JSON.stringify(row)).sort();
  // The copy has an id of its own, and its closing check pins what it reads.
  for (const { tablename } of tables.filter(({ tablename }) => !["meta", "pins"].includes(tablename))) {
    const copied = await runSql(databaseUrl, `select row_to_json(t) as row from "${tablename}" t`);
    const original = sqlite.prepare(`select * from "${tablename}"`).all();
    expect(sorted(copied.map(({ row }) => row)), tablename).toEqual(sorted(original));
  }
  sqlite.close();
}

test("an installation moves with its history, ids, people, tokens and audit log, and goes on from there", async () => {
  const { cluster, embedded, data, id, volume, migrate } = await prepare();
  const large = seededBytes(0, 17 * MiB);
  await volume.writeFile('100% "é"\\\n.txt', "first");
  await volume.writeFile('100% "é"\\\n.txt', "second", { force: true });
  await volume.writeFile("large.bin", large);
  const many = Array.from({ length: 10_050 }, (_, index) => ({
    op: "put" as const,
    path: `many/${index}`,
    blocks: [],
  }));
  await commitOperations(volume, many);
  await embedded.api.createVolume({ name: "data", version: 1, quotaMiB: 5 }, "staging");
  await embedded.api.access.addPerson({ name: "ci", role: "editor" });
  const { secret } = await embedded.api.access.createToken({ name: "reader", role: "viewer", volumes: ["data"] });
  await embedded.api.connection.json("PATCH", "/defaults", { json: { quotaMiB: 77 } });
  const commits = await volume.commits();
  await embedded.kill("SIGTERM");

  expect(await migrate("--read-data")).toMatchObject(said(0, "No problems: 2 volumes, 10,053 entries"));
  await expectSameRows(data, cluster.databaseUrl);
  expect(await migrate()).toMatchObject(said(0, "migrated already"));
  rmSync(data, { recursive: true });

  const { api, url } = await cluster.start();
  const reader = new ApiClient({ url, token: secret }).volume(id);
  expect(await reader.commits()).toEqual(commits);
  expect(await textOf(reader.readFile('100% "é"\\\n.txt', { at: 1 }))).toBe("first");
  expect(large.equals(await reader.readFile("large.bin"))).toBe(true);
  await expect(reader.writeFile("new", "new")).rejects.toMatchObject({ code: "PermissionDenied" });
  expect(await api.volume(id).writeFile("new", "new")).toMatchObject({ commit: 5 });
  expect(await api.createVolume({ name: "new" })).toMatchObject({ quotaMiB: 77 });
  await api.access.createToken({ name: "new", role: "viewer" });
  expect((await api.check({ readData: true })).problems).toEqual([]);
});

test("packs go ahead while the server runs; the last run sends what is new and takes back what was deleted", async () => {
  const { cluster, embedded, data, id, volume, keys, migrate } = await prepare();
  await volume.writeFile("early", seededBytes(0, MiB));
  const doomed = await embedded.api.createVolume({ name: "doomed" });
  await embedded.api.volume(doomed.id).writeFile("secret", "secret");
  expect(await migrate()).toMatchObject(said(1, "Stop it and run this command again"));
  expect(await keys(doomed.id)).toHaveLength(1);
  await expect(cluster.start()).rejects.toThrow("A migration to this database has not finished");

  await volume.writeFile("late", "late");
  await embedded.api.volume(doomed.id).delete({ confirm: doomed.id });
  await embedded.api.collect({});
  await embedded.kill();
  expect(await migrate()).toMatchObject(said(0, "this run sent 4 B"));
  expect(await keys(doomed.id)).toEqual([]);
  expect(await textOf((await cluster.start()).api.volume(id).readFile("late"))).toBe("late");

  // The old database beside the new bucket would take every new pack for a stray.
  const mixed = scratchServer({ data, env: { TOME_STORAGE_URL: cluster.storageUrl } });
  await expect(mixed).rejects.toThrow("do not belong together");
  await (await scratchServer({ data })).api.volume(id).writeFile("astray", "astray");
  expect(await migrate()).toMatchObject(said(1, "has been written to since"));
});

test("a migration that is killed, among the packs or in its check, is finished by the next", async () => {
  const { cluster, embedded, data, env, id, volume, keys, migrate } = await prepare();
  for (let index = 0; index < 30; index++) await volume.writeFile(`file-${index}`, `file ${index}`);
  await embedded.kill("SIGTERM");
  async function killAt(isLast: (url: string, puts: number) => boolean) {
    const s3 = await startProxy(process.env.AWS_ENDPOINT_URL_S3, ({ request }) => {
      return isLast(request.url, s3.routes.filter((route) => route.startsWith("PUT")).length) && child.kill("SIGKILL");
    });
    const settings = { ...process.env, ...env, AWS_ENDPOINT_URL_S3: s3.url };
    const child = spawn(process.execPath, [TOME_BIN, "admin", "migrate"], { env: settings });
    expect(await once(child, "exit").finally(s3.stop)).toEqual([null, "SIGKILL"]);
    await expect(cluster.start()).rejects.toThrow("has not finished");
  }
  await killAt((_, puts) => puts >= 20);
  expect((await keys(id)).length).toSatisfy((count) => count > 0 && count < 30);
  await killAt((url) => url.includes("list-type") && url.includes(id));
  expect(await migrate()).toMatchObject(said(0, "this run sent 0 B"));
  await expectSameRows(data, cluster.databaseUrl);
});

test("damage in the copy fails the check and is mended by the next run; damage in the source is reported", async () => {
  const { cluster, embedded, data, id, volume, packs, keys, migrate } = await prepare();
  await volume.writeFile("sound", "sound");
  await migrate();
  await packs.write((await keys(id))[0], [Buffer.from("wrong")]);
  await volume.writeFile("rotten", "rotten");
  await embedded.kill("SIGTERM");
  const rotten = filesBelow(join(data, "packs")).find((file) => readFileSync(file, "utf8") === "rotten");
  writeFileSync(rotten, "rot");

  expect(await migrate("--read-data")).toMatchObject(said(1, "The copy failed its check, at data/sound"));
  const outcome = await migrate("--read-data");
  expect(outcome).toMatchObject({ ...said(0, "Found 1 problem"), stdout: expect.stringContaining("rotten") });
  expect(await textOf((await cluster.start()).api.volume(id).readFile("sound"))).toBe("sound");
});

test("stores that are in use, or not both given, are refused and left alone", async () => {
  const { cluster, embedded, env, migrate } = await prepare();
  await embedded.kill("SIGTERM");
  const { api } = await cluster.start();
  await api.createVolume({ name: "theirs" });
  await api.volume("theirs").writeFile("a", "a");
  expect(await migrate()).toMatchObject(said(1, "the database of another installation"));

  const empty = await newCluster();
  onTestFinished(empty.stop);
  const migrateWith = (changes: object) => runTome(["admin", "migrate"], { env: { ...env, ...changes } });
  expect(await migrateWith({ TOME_DATABASE_URL: empty.databaseUrl })).toMatchObject(said(1, "do not belong together"));
  expect(await migrateWith({ TOME_STORAGE_URL: "" })).toMatchObject(said(1, "Set both"));
  expect(await migrateWith({ TOME_DATA: scratchFolder() })).toMatchObject(said(1, "There is no Tome data"));
  expect(await textOf(api.volume("theirs").readFile("a"))).toBe("a");
});
