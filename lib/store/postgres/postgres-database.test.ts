import { sql } from "kysely";
import { expect, onTestFinished, test, vi } from "vitest";
import { randomText } from "../../core/names.ts";
import { DAY, HOUR, MINUTE, SECOND, sleep } from "../../core/time.ts";
import type { Database, Queries } from "../database.ts";
import { readMeta } from "../meta.ts";
import { migrate } from "../migrations.ts";
import { openStores } from "../open.ts";
import { closeStores, prepareStores } from "../stores.ts";
import { startRelay } from "../testing/relay.ts";
import { reserveServices, runSql } from "../testing/test-services.ts";
import { PostgresDatabase } from "./postgres-database.ts";

const SERVER = process.env.TOME_TEST_DATABASE_URL;
const UNAVAILABLE = { code: "Unavailable", retryAfterSeconds: 1 };
const eventually = <Value>(read: () => Value) => expect.poll(read, { timeout: MINUTE });

async function open(url: string, patience = MINUTE) {
  const db = await PostgresDatabase.open(url, { pulse: 100, patience });
  onTestFinished(() => db.close());
  await migrate(db);
  return db;
}

async function reserve() {
  const services = await reserveServices();
  onTestFinished(() => services.remove());
  return services;
}

/** Two servers' views of one database. `far` reaches it through a relay. */
async function openPair(patience?: number) {
  const { databaseUrl } = await reserve();
  const relay = await startRelay(databaseUrl);
  onTestFinished(relay.stop);
  const near = await open(databaseUrl);
  await near.write("setup", async (tx) => {
    for (const name of ["a", "b"]) await tx.insertInto("environments").values({ name, createdAt: 0 }).execute();
  });
  return { near, far: await open(relay.url, patience), relay };
}

async function counter(queries: Queries, name = "a") {
  const row = queries.selectFrom("environments").select("createdAt").where("name", "=", name);
  return (await row.executeTakeFirstOrThrow()).createdAt;
}

/** Reads and then writes, so only a lock keeps it from losing an update. */
async function increment(tx: Queries, name = "a") {
  const createdAt = (await counter(tx, name)) + 1;
  await tx.updateTable("environments").set({ createdAt }).where("name", "=", name).execute();
  return createdAt;
}

function record(db: Database) {
  const heard: (string | undefined)[] = [];
  db.listen("news", (message) => heard.push(message));
  return heard;
}

test("a lock is held among servers", async () => {
  const { near, far } = await openPair();
  const count = async (db: Database) => {
    for (let round = 0; round < 25; round++) await db.write("counter", increment);
  };
  await Promise.all([near, near, far, far].map(count));
  expect(await counter(near.read)).toBe(100);
});

test("a deadlock is retried, and each write applies once", async () => {
  const { near, far } = await openPair();
  let attempts = 0;
  let holding = 0;
  const cross = (db: Database, first: string, second: string) =>
    db.write(first, async (tx) => {
      attempts++;
      const add = (name: string) => sql`update environments set "createdAt" = "createdAt" + 1 where name = ${name}`;
      await add(first).execute(tx);
      for (holding++; holding < 2; ) await sleep(10);
      await add(second).execute(tx);
    });
  await Promise.all([cross(near, "a", "b"), cross(far, "b", "a")]);
  expect([attempts, await counter(near.read, "a"), await counter(near.read, "b")]).toEqual([3, 2, 2]);
});

test("servers that start together on empty stores agree on one installation", async () => {
  const services = await reserve();
  const start = async () => {
    const stores = await prepareStores(await openStores({ ...services, data: "" }));
    onTestFinished(() => closeStores(stores));
    return [
      await readMeta(stores.db.read, "installation"),
      String(await stores.packs.read("installation", 0, 99)).trim(),
    ];
  };
  const ids = (await Promise.all(Array.from({ length: 5 }, start))).flat();
  expect([...new Set(ids)]).toEqual([expect.stringMatching(/^in-/)]);
});

test("the clock is the database's, whatever this machine's says", async () => {
  const { databaseUrl } = await reserve();
  const real = Date.now();
  vi.useFakeTimers({ toFake: ["Date"], now: real + DAY });
  onTestFinished(() => void vi.useRealTimers());
  expect(Math.abs((await open(databaseUrl)).now() - real)).toBeLessThan(HOUR);
});

test("a message reaches each server once and in order, and no other installation", async () => {
  const { near, far } = await openPair();
  const stranger = await open((await reserve()).databaseUrl);
  const heard = [near, far, stranger].map(record);
  const messages = Array.from({ length: 300 }, (_, index) => `"${index}" 模型`);
  for (const message of messages) near.notify("news", message);
  await eventually(() => heard).toEqual([messages, messages, []]);
});

test("a listener is told to catch up after it, a sender or a peer was cut off", async () => {
  const { near, far, relay } = await openPair();
  const [heardNear, heardFar] = [near, far].map(record);
  // Long enough for each to have seen the other.
  await sleep(3 * SECOND);
  relay.cut();
  await eventually(() => heardNear).toEqual([undefined]);
  far.notify("news", "never sent");
  await expect(counter(far.read)).rejects.toMatchObject(UNAVAILABLE);
  relay.mend();
  await eventually(() => heardFar).toContain(undefined);
  await eventually(() => heardNear).toEqual([undefined, undefined]);
  near.notify("news", "afterwards");
  await eventually(() => heardFar.at(-1)).toBe("afterwards");
  expect(far.returnedAt).toBeGreaterThan(0);
});

test("a connection that breaks in a transaction loses it whole, and frees its lock", async () => {
  const { near, far, relay } = await openPair();
  const broken = far.write("counter", async (tx) => {
    await increment(tx);
    relay.cut();
    await increment(tx, "b");
  });
  await expect(broken).rejects.toMatchObject(UNAVAILABLE);
  await expect(far.write("counter", increment)).rejects.toMatchObject(UNAVAILABLE);
  await expect(counter(far.scan)).rejects.toMatchObject(UNAVAILABLE);
  expect(await near.write("counter", increment)).toBe(1);
  relay.mend();
  expect(await far.write("counter", increment)).toBe(2);
});

test("a commit whose answer is lost is reported as unavailable, and is not run again", async () => {
  const { near, far, relay } = await openPair();
  relay.loseAnswerTo(/; commit/);
  await expect(far.write("counter", increment)).rejects.toMatchObject(UNAVAILABLE);
  expect(await near.write("counter", counter)).toBe(1);
});

test("queries fail, and do not hang, while the database is silent", async () => {
  const { far, relay } = await openPair(3 * SECOND);
  await counter(far.read);
  relay.silence();
  await expect(counter(far.read)).rejects.toMatchObject(UNAVAILABLE);
  await expect(far.write("counter", increment)).rejects.toMatchObject(UNAVAILABLE);
  relay.mend();
  await eventually(() => far.write("counter", counter)).toBe(0);
});

test("a database that cannot serve is refused with the reason", async () => {
  const latin = `latin_${randomText(8).toLowerCase()}`;
  await runSql(SERVER, `create database ${latin} encoding LATIN1 locale_provider libc locale 'C' template template0`);
  onTestFinished(() => runSql(SERVER, `drop database ${latin} with (force)`));
  const named = (name: string) => SERVER.replace(/\w+$/, name);
  await expect(open(named(latin))).rejects.toThrow("encoding is LATIN1");
  await expect(open(named("absent"))).rejects.toThrow('database "absent" does not exist');
  await expect(open(`${SERVER}?options=-csearch_path%3Dabsent`)).rejects.toThrow("no schema");
  await expect(open("mysql://tome@127.0.0.1/tome")).rejects.toThrow("must look like postgres://");
});
