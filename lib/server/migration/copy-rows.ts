import { sql } from "kysely";
import { InternalError } from "../../core/errors.ts";
import { MiB } from "../../core/limits.ts";
import type { Database, Tables } from "../../store/database.ts";
import type { MetaKey } from "../../store/meta.ts";

const LOCK = "import";
const PAGE_ROWS = 10_000;
const PAGE_BYTES = 16 * MiB;

/** What is true of one database, and not of the data in it. */
const OWN_META: MetaKey[] = [
  "format",
  "installation",
  "installationPaired",
  "migratedFrom",
  "migratedAt",
  "collectionPausedUntil",
];

type Table = keyof Tables;
type Row = Record<string, unknown>;

/** Copies every row of an idle SQLite database over those in PostgreSQL. The tables are found, so none is forgotten. */
export async function copyRows(source: Database, target: Database): Promise<number> {
  const { rows: tables } = await sql<{ name: Table }>`
    select name from sqlite_schema where type = 'table' and name != 'meta' and name not glob 'sqlite_*'`.execute(
    source.read,
  );
  let copied = 0;
  for (const { name } of tables) copied += await copyTable(source, target, name);

  const settings = await source.read.selectFrom("meta").selectAll().where("key", "not in", OWN_META).execute();
  await target.write(LOCK, async (tx) => {
    await tx.deleteFrom("meta").where("key", "not in", OWN_META).execute();
    await target.dialect.insertMany(tx, "meta", settings);
  });
  await continueKeys(source, target);
  return copied;
}

async function copyTable(source: Database, target: Database, table: Table): Promise<number> {
  // Rows that an earlier run copied may have changed since.
  await target.write(LOCK, (tx) => sql`truncate ${sql.table(table)}`.execute(tx));
  for await (const rows of pagesOf(source, table)) {
    await target.write(LOCK, (tx) => target.dialect.insertMany(tx, table, rows));
  }
  const [expected, found] = await Promise.all([countRows(source, table), countRows(target, table)]);
  if (found !== expected) throw new InternalError(`The table ${table} has ${expected} rows, and its copy ${found}.`);
  return found;
}

async function countRows({ scan }: Database, table: Table): Promise<number> {
  const { rows } = await sql<{ count: number }>`select count(*) as count from ${sql.table(table)}`.execute(scan);
  return rows[0]?.count ?? 0;
}

async function* pagesOf({ scan }: Database, table: Table): AsyncGenerator<Row[]> {
  const { rows: columns } = await sql<{ name: string; pk: number }>`
    select name, pk from pragma_table_info(${table}) order by pk`.execute(scan);
  const keyNames = columns.filter(({ pk }) => pk > 0).map(({ name }) => name);
  const key = sql.join(keyNames.map(sql.ref));
  const lengths = columns.map(({ name }) => sql`coalesce(length(${sql.ref(name)}), 0)`);
  const widest = await sql<{ width: number | null }>`
    select max(${sql.join(lengths, sql` + `)}) as width from ${sql.table(table)}`.execute(scan);
  const limit = Math.min(PAGE_ROWS, Math.ceil(PAGE_BYTES / (widest.rows[0]?.width || 1)));

  for (let after = sql`true`; ; ) {
    const page = sql<Row>`select * from ${sql.table(table)} where ${after} order by ${key} limit ${limit}`;
    const { rows } = await page.execute(scan);
    const last = rows.at(-1);
    if (!last) return;
    yield rows;
    after = sql`(${key}) > (${sql.join(keyNames.map((name) => last[name]))})`;
  }
}

/** Generated keys go on from the highest that was ever given, even if its row has gone. */
async function continueKeys(source: Database, target: Database): Promise<void> {
  const given = await sql<{ name: string; seq: number }>`select name, seq from sqlite_sequence`.execute(source.read);
  await target.write(LOCK, async (tx) => {
    const { rows } = await sql<{ table: string; column: string }>`
      select table_name as "table", column_name as "column" from information_schema.columns
      where table_schema = current_schema() and is_identity = 'YES'`.execute(tx);
    for (const { table, column } of rows) {
      const highest = given.rows.find(({ name }) => name === table)?.seq ?? 1;
      await sql`
        select setval(pg_get_serial_sequence(quote_ident(${table}), ${column}), greatest(max(${sql.ref(column)}), ${highest}, 1))
        from ${sql.table(table)}`.execute(tx);
    }
  });
}
