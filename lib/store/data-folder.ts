import { accessSync, constants, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { InvalidArgumentError, messageOf, systemCode } from "../core/errors.ts";
import { syncPath } from "./disk/sync.ts";
import { tryProcessLock } from "./sqlite/process-lock.ts";
import { SqliteDatabase } from "./sqlite/sqlite-database.ts";

export const databaseFile = (folder: string) => join(folder, "tome.db");
export const packsFolder = (folder: string) => join(folder, "packs");

const REASONS: Record<string, string> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "its file system is read-only",
  ENOTDIR: "a file is in the way",
  EEXIST: "a file is in the way",
  ENOENT: "it cannot be created there",
  ENOSPC: "its disk is full",
};

/** Node's recursive mkdir never returns under /proc. */
function makeFolder(folder: string, mode?: number): void {
  try {
    mkdirSync(folder, { mode });
  } catch (error) {
    if (systemCode(error) === "EEXIST") return;
    if (systemCode(error) !== "ENOENT") throw error;
    makeFolder(dirname(folder));
    mkdirSync(folder, { mode });
  }
}

export async function createDataFolder(folder: string): Promise<void> {
  try {
    makeFolder(folder, 0o700);
    makeFolder(packsFolder(folder), 0o700);
    accessSync(folder, constants.W_OK);
  } catch (error) {
    const reason = REASONS[systemCode(error) ?? ""] ?? messageOf(error);
    throw new InvalidArgumentError(`Cannot write to the data folder ${folder}: ${reason}.`);
  }
  await syncPath(folder);
  // A parent that we may not read was not made by us, so it needs no sync.
  await syncPath(dirname(folder)).catch(() => {});
}

/** Undefined while a server has the folder. */
export function tryLockDataFolder(folder: string): (() => void) | undefined {
  return tryProcessLock(join(folder, "tome.lock"));
}

/** Keeps other servers off this folder until the returned function is called or the process ends. */
export function lockDataFolder(folder: string): () => void {
  const unlock = tryLockDataFolder(folder);
  if (unlock) return unlock;
  throw new InvalidArgumentError(`Another Tome server is using the data folder ${folder}; stop it, or use --data.`);
}

export function openEmbeddedDatabase(folder: string): SqliteDatabase {
  return new SqliteDatabase(databaseFile(folder), join(folder, "tome.reserve"));
}
