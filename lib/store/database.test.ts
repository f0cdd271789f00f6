import { sql } from "kysely";
import { expect, onTestFinished, test } from "vitest";
import { sleep } from "../core/time.ts";
import type { Queries } from "./database.ts";
import { LIVE } from "./schema/volumes.ts";
import { openTestStores } from "./testing/test-stores.ts";

// What the engine may count on from either database.

async function openDatabase() {
  const stores = await openTestStores();
  onTestFinished(() => stores.close());
  return stores.db;
}

const add = (tx: Queries, name: string, createdAt = 0) =>
  tx.insertInto("environments").values({ name, createdAt }).execute();

async function names(queries: Queries) {
  return (await queries.selectFrom("environments").select("name").orderBy("name").execute()).map(({ name }) => name);
}

test("a write is seen whole by both readers once it resolves, and not before", async () => {
  const db = await openDatabase();
  await db.write("a", async (tx) => {
    await add(tx, "one");
    expect([await names(tx), await names(db.read), await names(db.scan)]).toEqual([["one"], [], []]);
    await add(tx, "two");
  });
  expect(await names(db.read)).toEqual(["one", "two"]);
  expect(await names(db.scan)).toEqual(["one", "two"]);
});

test("a write that fails leaves nothing, and spares those that were queued with it", async () => {
  const db = await openDatabase();
  const outcomes = await Promise.allSettled([
    db.write("a", (tx) => add(tx, "first")),
    db.write("a", (tx) => add(tx, "thrown").then(() => Promise.reject(new RangeError("refused")))),
    db.write("a", (tx) => add(tx, "duplicate").then(() => add(tx, "first"))),
    db.write("a", (tx) => add(tx, "wrong").then(() => sql`select nothing from nowhere`.execute(tx))),
    db.write("a", (tx) => add(tx, "last")),
  ]);
  expect(outcomes.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "rejected", "rejected", "fulfilled"]);
  expect(outcomes[1].reason).toBeInstanceOf(RangeError);
  expect(await names(db.read)).toEqual(["first", "last"]);
});

test("writes under one lock never interleave", async () => {
  const db = await openDatabase();
  await db.write("count", (tx) => add(tx, "count"));
  const increment = () =>
    db.write("count", async (tx) => {
      const { createdAt } = await tx.selectFrom("environments").selectAll().executeTakeFirstOrThrow();
      await sleep(1);
      await tx
        .updateTable("environments")
        .set({ createdAt: createdAt + 1 })
        .execute();
      return createdAt;
    });
  expect(await Promise.all(Array.from({ length: 50 }, increment))).toEqual([...Array(50).keys()]);
});

test("text is kept exactly, and sorts by its UTF-8 bytes", async () => {
  const db = await openDatabase();
  const texts = ["a", "B", "a b", "a-b", "ab", "a ", "_", "10", "9", "é", "e\u0301", "\uffee", "😀", "\\", '"', "\n"];
  const rows = [...texts, "NULL", "{a,b}", "it's", "$1"].map((name) => ({ name, createdAt: 0 }));
  await db.write("a", (tx) => db.dialect.insertMany(tx, "environments", rows));
  const sorted = rows.map(({ name }) => name).sort((left, right) => Buffer.from(left).compare(Buffer.from(right)));
  expect(await names(db.read)).toEqual(sorted);

  const all = db.read.selectFrom("environments").select("name").orderBy("name");
  const found = async (query: typeof all) => (await query.execute()).map(({ name }) => name);
  expect(await found(all.where("name", "in", db.dialect.list(sorted)))).toEqual(sorted);
  expect(await found(all.where("name", ">", "a").limit(4))).toEqual(["a ", "a b", "a-b", "ab"]);
  expect(await found(all.where(db.dialect.contains(sql.ref("name"), "_")))).toEqual(["_"]);
});

test("integers come back as exact numbers, from columns, sums and counts", async () => {
  const db = await openDatabase();
  await db.write("a", async (tx) => {
    await add(tx, "low", -(2 ** 40));
    await db.dialect.insertMany(tx, "environments", [{ name: "high", createdAt: LIVE }]);
  });
  const { rows } = await sql`
    select max("createdAt") as high, sum("createdAt") as sum, count(*) as count from environments`.execute(db.read);
  expect(rows).toEqual([{ high: LIVE, sum: LIVE - 2 ** 40, count: 2 }]);
});

test("inserts and lists hold more values than a statement may have parameters, or none", async () => {
  const db = await openDatabase();
  const nodes = [...Array(70_000).keys()];
  const rows = nodes.map((node) => ({ volume: 1, node }));
  await db.write("a", async (tx) => {
    await db.dialect.insertMany(tx, "orphans", []);
    await db.dialect.insertMany(tx, "orphans", rows);
    await db.dialect.insertMany(tx, "orphans", rows.slice(0, 5), "on conflict do nothing");
  });
  const count = async (operator: "in" | "not in", list: number[]) => {
    const query = db.scan.selectFrom("orphans").select("node").where("volume", "=", 1);
    return (await query.where("node", operator, db.dialect.list(list)).execute()).length;
  };
  expect([await count("in", nodes), await count("in", []), await count("not in", [])]).toEqual([70_000, 0, 70_000]);
  const none = db.read.selectFrom("environments").selectAll().where("name", "in", db.dialect.list<string>([]));
  expect(await none.execute()).toEqual([]);
});

test("a generated key is not used again after its row is gone", async () => {
  const db = await openDatabase();
  const addPack = () =>
    db.write("a", async (tx) => {
      await tx.deleteFrom("packs").execute();
      return tx.insertInto("packs").values({ volume: 1, key: "k", size: 0 }).returning("id").executeTakeFirstOrThrow();
    });
  const first = await addPack();
  expect((await addPack()).id).toBeGreaterThan(first.id);
});

test("a listener hears its channel, in order, until it stops", async () => {
  const db = await openDatabase();
  const heard: unknown[] = [];
  const stop = db.listen("one", (message) => heard.push(message));
  for (const [channel, message] of ["one a", "two b", "one c"].map((line) => line.split(" "))) {
    db.notify(channel, message);
  }
  await expect.poll(() => heard).toEqual(["a", "c"]);
  stop();
  db.notify("one", "d");
  await db.write("a", names);
  expect(heard).toEqual(["a", "c"]);
});

test("closing lets queued writes finish", async () => {
  const db = await openDatabase();
  const writes = ["a", "b", "c"].map((name) => db.write(name, (tx) => add(tx, name).then(() => name)));
  await db.close();
  expect(await Promise.all(writes)).toEqual(["a", "b", "c"]);
});
