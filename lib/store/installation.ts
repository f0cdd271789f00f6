import { InvalidArgumentError } from "../core/errors.ts";
import { newId } from "../core/names.ts";
import { readMeta, writeMeta } from "./meta.ts";
import type { PackStore } from "./pack-store.ts";
import type { Stores } from "./stores.ts";

/** The one object in a pack store that is not a pack. */
export const INSTALLATION_KEY = "installation";
export const INSTALLATION_LOCK = "installation";

async function holdsPacks(packs: PackStore): Promise<boolean> {
  for await (const { key } of packs.list()) if (key !== INSTALLATION_KEY) return true;
  return false;
}

function mismatch(reason: string): Error {
  return new InvalidArgumentError(`The database and the pack store do not belong together: ${reason}.`, {
    hint: "Point Tome at the database and the packs of one installation. No pack was touched.",
  });
}

/**
 * Gives a new database and pack store one id, and refuses a pair whose ids differ:
 * beside the wrong database, every pack would look stray and be collected.
 */
export async function pairStores({ db, packs }: Stores, { migrating = false } = {}): Promise<string> {
  // Stored first and on its own, so that a crash between the two stores leaves a start that can be finished.
  const id = await db.write(INSTALLATION_LOCK, async (tx) => {
    if (!migrating && (await readMeta(tx, "migratedFrom")) && !(await readMeta(tx, "migratedAt"))) {
      throw new InvalidArgumentError("A migration to this database has not finished.", {
        hint: "Run `tome admin migrate` again, on the machine that has the data folder.",
      });
    }
    const id = (await readMeta(tx, "installation")) ?? newId("in");
    await writeMeta(tx, "installation", id);
    return id;
  });
  await db.write(INSTALLATION_LOCK, async (tx) => {
    const paired = await readMeta(tx, "installationPaired");
    const theirs = (await packs.read(INSTALLATION_KEY, 0, 256))?.toString().trim();
    if (theirs && theirs !== id) {
      throw mismatch(`the packs are those of ${theirs}, and the database is ${paired ? `that of ${id}` : "empty"}`);
    }
    if (!theirs) {
      if (paired) throw mismatch(`the pack store lacks the "${INSTALLATION_KEY}" object that holds ${id}`);
      if (await holdsPacks(packs)) throw mismatch("the database is empty and the pack store is not");
      await packs.remove([INSTALLATION_KEY]);
      await packs.write(INSTALLATION_KEY, [Buffer.from(`${id}\n`)]);
    }
    if (!paired) await writeMeta(tx, "installationPaired", "1");
  });
  return id;
}
