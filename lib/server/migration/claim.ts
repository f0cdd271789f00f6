import { InvalidArgumentError } from "../../core/errors.ts";
import { isoTime } from "../../core/time.ts";
import type { Database } from "../../store/database.ts";
import { INSTALLATION_LOCK, pairStores } from "../../store/installation.ts";
import { readMeta, writeMeta } from "../../store/meta.ts";
import { migrate } from "../../store/migrations.ts";
import type { Stores } from "../../store/stores.ts";

/**
 * Reserves empty stores for the installation in `source`, which keeps servers off them until `release`.
 * False if they hold that installation already.
 *
 * The copy gets an id of its own. With the same one, a server that was given the old database and the new bucket
 * would start, and collect every new pack as a stray.
 */
export async function claim(source: Database, target: Stores): Promise<boolean> {
  const id = await readMeta(source.read, "installation");
  await migrate(target.db);
  const migratedAt = await target.db.write(INSTALLATION_LOCK, async (tx) => {
    const from = await readMeta(tx, "migratedFrom");
    if (from === id) return readMeta(tx, "migratedAt");
    if (from || (await readMeta(tx, "installation"))) {
      throw new InvalidArgumentError("TOME_DATABASE_URL names the database of another installation.", {
        hint: "Migrate to a new, empty database and prefix, before any server is started on them.",
      });
    }
    await writeMeta(tx, "migratedFrom", id);
    return undefined;
  });
  await (migratedAt ? checkUnchanged(source, Number(migratedAt)) : pairStores(target, { migrating: true }));
  return !migratedAt;
}

export async function release(source: Database, target: Database): Promise<void> {
  await target.write(INSTALLATION_LOCK, (tx) => writeMeta(tx, "migratedAt", String(source.now())));
}

async function checkUnchanged({ read }: Database, since: number): Promise<void> {
  if (!(await read.selectFrom("volumes").select("id").where("updatedAt", ">", since).executeTakeFirst())) return;
  throw new InvalidArgumentError(`The data folder was migrated at ${isoTime(since)}, and has been written to since.`, {
    hint: "Those changes are not in PostgreSQL. Copy them with `tome get` and `tome put`, or migrate to new, empty stores.",
  });
}
