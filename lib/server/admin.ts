import { createAuth } from "../auth/auth.ts";
import { issueRecoveryToken } from "../auth/built-in-admin.ts";
import { InvalidArgumentError } from "../core/errors.ts";
import type { CheckReport } from "../core/wire/maintenance.ts";
import { SqliteDatabase } from "../store/sqlite/sqlite-database.ts";
import { type BackupReport, backUp } from "./backup.ts";
import { withBuiltBasePath } from "./base-path.ts";
import { type MigrationOptions, migrateInstallation } from "./migration/migration.ts";
import { type OpenStores, openForAdmin } from "./open-stores.ts";
import { readSettings, type Settings } from "./settings.ts";

async function withStores<Result>(
  data: string | undefined,
  work: (stores: OpenStores, settings: Settings) => Promise<Result>,
): Promise<Result> {
  const settings = readSettings(withBuiltBasePath(process.env), data);
  const stores = await openForAdmin(settings);
  try {
    return await work(stores, settings);
  } finally {
    await stores.close();
  }
}

/** Whoever can read the server's data can have a new admin token. */
export function adminToken(data: string | undefined): Promise<string> {
  return withStores(data, ({ db }, settings) => issueRecoveryToken(createAuth(db, settings)));
}

export function adminBackup(data: string | undefined, destination: string): Promise<BackupReport> {
  return withStores(data, ({ db }, settings) => {
    if (db instanceof SqliteDatabase && !settings.storageUrl) return backUp(db, settings.data, destination);
    throw new InvalidArgumentError("This command backs up an installation on SQLite and local disk.", {
      hint: "For PostgreSQL and S3, use their own backups.",
    });
  });
}

export function adminMigrate(data: string | undefined, options: MigrationOptions): Promise<CheckReport | undefined> {
  return migrateInstallation(readSettings(withBuiltBasePath(process.env), data), options);
}
