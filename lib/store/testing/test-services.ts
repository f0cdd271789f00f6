import { createHash } from "node:crypto";
import { collect } from "../../core/collections.ts";
import { randomText } from "../../core/names.ts";

/** `npm run test:cluster` sets these. Tests then use PostgreSQL and S3 wherever they would use SQLite and disk. */
export const ON_CLUSTER = Boolean(process.env.TOME_TEST_DATABASE_URL && process.env.TOME_TEST_STORAGE_URL);

export async function runSql(url: string, statement: string) {
  const { Client } = await import("pg");
  const client = new Client(url);
  await client.connect();
  return (await client.query(statement).finally(() => client.end())).rows;
}

/** A schema and a prefix that belong to `owner` alone, and that are the same each time it asks. */
export async function reserveServices(owner = randomText(), server = process.env.TOME_TEST_DATABASE_URL) {
  const name = `test_${createHash("sha256").update(owner).digest("hex").slice(0, 16)}`;
  await runSql(server, `create schema if not exists ${name}`);
  const databaseUrl = `${server}?options=-csearch_path%3D${name}`;
  const storageUrl = `${process.env.TOME_TEST_STORAGE_URL}/${name}`;
  return {
    databaseUrl,
    storageUrl,
    env: { TOME_DATABASE_URL: databaseUrl, TOME_STORAGE_URL: storageUrl },
    async remove() {
      await runSql(server, `drop schema ${name} cascade`);
      const packs = await (await import("../s3/s3-pack-store.ts")).S3PackStore.open(storageUrl);
      await packs.remove((await collect(packs.list())).map(({ key }) => key));
      await packs.close();
    },
  };
}
