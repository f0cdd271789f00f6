import { sql } from "kysely";
import { InvalidArgumentError } from "../core/errors.ts";
import type { Database, Dialect } from "./database.ts";
import { readMeta, writeMeta } from "./meta.ts";
import { accessSchema } from "./schema/access.ts";
import { volumeSchema } from "./schema/volumes.ts";

/** Entry N takes format N to format N + 1. A released entry never changes. */
const MIGRATIONS: ((types: Dialect["types"]) => string[])[] = [
  (types) => [...volumeSchema(types), ...accessSchema(types)],
];

export const STORAGE_FORMAT = MIGRATIONS.length;

export async function migrate(db: Database): Promise<void> {
  const { types, tuning = [] } = db.dialect;
  await db.write("migrations", async (tx) => {
    await sql.raw(`create table if not exists meta (key ${types.text} primary key, value text not null)`).execute(tx);
    const format = Number((await readMeta(tx, "format")) ?? 0);
    if (format > STORAGE_FORMAT) {
      throw new InvalidArgumentError(
        `The data is in storage format ${format}, from a newer release; this one reads up to format ${STORAGE_FORMAT}.`,
        { hint: "Upgrade Tome." },
      );
    }
    if (format === STORAGE_FORMAT) return;
    for (const migration of MIGRATIONS.slice(format)) {
      for (const statement of migration(types)) await sql.raw(statement).execute(tx);
    }
    for (const statement of tuning) await sql.raw(statement).execute(tx);
    await writeMeta(tx, "format", String(STORAGE_FORMAT));
  });
}
