import { isDeepStrictEqual } from "node:util";
import { DataCorruptError, InvalidArgumentError } from "../../core/errors.ts";
import { formatBytes, formatCount } from "../../core/format.ts";
import type { CheckReport } from "../../core/wire/maintenance.ts";
import { check } from "../../engine/check/check.ts";
import { withCollectionPaused } from "../../engine/collection/pause.ts";
import { createEngine } from "../../engine/engine.ts";
import { tryLockDataFolder } from "../../store/data-folder.ts";
import { openStores } from "../../store/open.ts";
import { closeStores, type Stores } from "../../store/stores.ts";
import { openForAdmin } from "../open-stores.ts";
import type { Settings } from "../settings.ts";
import { claim, release } from "./claim.ts";
import { copyPacks, type PackProgress } from "./copy-packs.ts";
import { copyRows } from "./copy-rows.ts";

export interface MigrationOptions {
  /** The closing check also reads and hashes every block. */
  readData?: boolean | undefined;
  /** Runs the copying of packs, and may show its progress. */
  showProgress<Result>(copy: (onProgress?: (progress: PackProgress) => void) => Promise<Result>): Promise<Result>;
  say(line: string): void;
}

/**
 * Copies the installation in the data folder to PostgreSQL and S3, and gives the closing check, whose problems are
 * those that the folder has too. Undefined if an earlier run has finished.
 */
export async function migrateInstallation(
  settings: Settings,
  options: MigrationOptions,
): Promise<CheckReport | undefined> {
  if (!settings.databaseUrl || !settings.storageUrl) {
    throw new InvalidArgumentError("Set both TOME_DATABASE_URL and TOME_STORAGE_URL to where the data should go.", {
      hint: "For example postgres://tome@db.internal/tome and s3://BUCKET/PREFIX.",
    });
  }
  const source = await openForAdmin({ ...settings, databaseUrl: undefined, storageUrl: undefined });
  try {
    const target = await openStores(settings);
    return await transfer(source, target, settings.data, options).finally(() => closeStores(target));
  } finally {
    await source.close();
  }
}

async function transfer(source: Stores, target: Stores, folder: string, options: MigrationOptions) {
  const { readData, say } = options;
  if (!(await claim(source.db, target))) return undefined;
  const unlock = tryLockDataFolder(folder);
  try {
    const copy = () => options.showProgress((onProgress) => copyPacks(source, target.packs, onProgress));
    const { packs, bytes, bytesTransferred, surplus } = await (unlock ? copy() : withCollectionPaused(source.db, copy));
    say(
      `S3 holds ${formatCount(packs, "pack")} (${formatBytes(bytes)}); this run sent ${formatBytes(bytesTransferred)}.`,
    );
    if (!unlock) {
      throw new InvalidArgumentError(`A server is using ${folder}, so the migration cannot finish yet.`, {
        hint: "Stop it and run this command again. Only what is new by then is sent.",
      });
    }
    // What was deleted or purged since an earlier run must not live on in the bucket.
    await target.packs.remove(surplus);
    say(`PostgreSQL holds ${formatCount(await copyRows(source.db, target.db), "row")}. Checking the copy…`);
    const report = await checkCopy(source, target, readData);
    await release(source.db, target.db);
    return report;
  } finally {
    unlock?.();
  }
}

/** Damage that the source has too does not hold the migration back: it is as easily healed afterwards. */
async function checkCopy(source: Stores, target: Stores, readData: boolean | undefined): Promise<CheckReport> {
  const report = await check(createEngine(target), { readData });
  if (report.ok) return report;
  const known = (await check(createEngine(source), { readData })).problems;
  const fault = report.problems.find((problem) => !known.some((other) => isDeepStrictEqual(other, problem)));
  if (!fault) return report;

  const damaged = target.db.scan.selectFrom("blocks").innerJoin("packs", "packs.id", "blocks.pack");
  const packs = await damaged.select("packs.key").distinct().where("damaged", "=", 1).execute();
  await target.packs.remove(packs.map(({ key }) => key));
  const place = [fault.volume, fault.path].filter(Boolean).join("/");
  throw new DataCorruptError(`The copy failed its check, at ${place}: ${fault.detail}`, {
    hint: "The data folder is as it was. Run this command again to send the damaged packs anew.",
  });
}
