import { constants, existsSync, readdirSync } from "node:fs";
import { copyFile, mkdir, rename, rm } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { sumOf } from "../core/collections.ts";
import { DataCorruptError, InvalidArgumentError, systemCode } from "../core/errors.ts";
import { withCollectionPaused } from "../engine/collection/pause.ts";
import { createDataFolder, databaseFile, packsFolder } from "../store/data-folder.ts";
import { syncPath } from "../store/disk/sync.ts";
import { INSTALLATION_KEY } from "../store/installation.ts";
import { writeMeta } from "../store/meta.ts";
import { SqliteDatabase } from "../store/sqlite/sqlite-database.ts";
import { packsInUse } from "./packs-in-use.ts";

export interface BackupReport {
  folder: string;
  packs: number;
  bytes: number;
}

/** Copies a data folder as of one moment while its server runs. The database gets its name last, once all is there. */
export async function backUp(db: SqliteDatabase, source: string, destination: string): Promise<BackupReport> {
  const folder = resolve(destination);
  if (existsSync(folder) && readdirSync(folder).length > 0) {
    throw new InvalidArgumentError(`${folder} is not empty.`, { hint: "Give a new or empty folder for the backup." });
  }
  await createDataFolder(folder);
  const draft = `${databaseFile(folder)}.partial`;
  const copier = new PackCopier(packsFolder(source), packsFolder(folder));
  await copier.copy([INSTALLATION_KEY]);

  const packs = await withCollectionPaused(db, async () => {
    // A deletion or a purge does not wait for a backup. If one takes a pack away, begin again from a later moment.
    for (let missing: string[] = []; ; ) {
      const packs = await snapshot(db, draft);
      const keys = new Set([INSTALLATION_KEY, ...packs.map((pack) => pack.key)]);
      const lost = missing.find((key) => keys.has(key));
      if (lost) {
        throw new DataCorruptError(`The pack ${lost} is missing, so a backup would not be whole.`, {
          hint: "`tome check` names the damaged files.",
        });
      }
      await copier.keepOnly(keys);
      missing = await copier.copy([...keys]);
      if (missing.length === 0) return packs;
    }
  });
  await copier.sync();
  await syncPath(draft);
  await rename(draft, databaseFile(folder));
  await syncPath(folder);
  return { folder, packs: packs.length, bytes: sumOf(packs, (pack) => pack.size) };
}

/** Gives the packs that the copy needs. */
async function snapshot(db: SqliteDatabase, file: string): Promise<{ key: string; size: number }[]> {
  await rm(file, { force: true });
  await db.copyTo(file);
  const copy = new SqliteDatabase(file);
  try {
    await copy.write("pause", (tx) => writeMeta(tx, "collectionPausedUntil", undefined));
    return await packsInUse(copy.read);
  } finally {
    await copy.close();
  }
}

class PackCopier {
  readonly #from: string;
  readonly #to: string;
  readonly #copied = new Set<string>();

  constructor(from: string, to: string) {
    this.#from = from;
    this.#to = to;
  }

  /** Gives the keys that were not there. */
  async copy(keys: string[]): Promise<string[]> {
    const missing: string[] = [];
    for (const key of keys.filter((key) => !this.#copied.has(key))) {
      const target = join(this.#to, key);
      await mkdir(dirname(target), { recursive: true });
      try {
        await copyFile(join(this.#from, key), target, constants.COPYFILE_FICLONE);
        this.#copied.add(key);
      } catch (error) {
        if (systemCode(error) !== "ENOENT") throw error;
        missing.push(key);
      }
    }
    return missing;
  }

  async keepOnly(keys: Set<string>): Promise<void> {
    for (const key of this.#copied) if (!keys.has(key) && this.#copied.delete(key)) await rm(join(this.#to, key));
  }

  async sync(): Promise<void> {
    const files = [...this.#copied].map((key) => join(this.#to, key));
    for (const path of [...files, ...new Set(files.map(dirname))]) await syncPath(path);
  }
}
