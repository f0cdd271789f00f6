import { sumOf } from "../../core/collections.ts";
import { hasCode, UnavailableError } from "../../core/errors.ts";
import type { CollectionReport } from "../../core/wire/maintenance.ts";
import type { Engine } from "../engine.ts";
import { deleteLapsedVolumes, finishDeletions } from "../volumes/delete.ts";
import { allVolumes, reloadVolume, type Volume } from "../volumes/volume.ts";
import { estimate } from "./estimate.ts";
import { expireHistory } from "./expire.ts";
import { dropAbandonedLeases, dropOldReceiptsAndPins } from "./leftovers.ts";
import { isCollectionPaused } from "./pause.ts";
import { finishPurge } from "./purge.ts";
import { reclaim } from "./reclaim.ts";
import { emptyReport } from "./report.ts";
import { scrubIfDue } from "./scrub.ts";
import { findStrays, removeStrays } from "./strays.ts";

export interface CollectOptions {
  dryRun?: boolean | undefined;
  /** Leaves out volumes where nothing has happened, and the search for stray packs. */
  quick?: boolean;
  signal?: AbortSignal;
}

/** One pass over every volume. It runs beside writers and readers, and beside other passes. */
export async function collectGarbage(
  engine: Engine,
  { dryRun = false, quick = false, signal }: CollectOptions = {},
): Promise<CollectionReport> {
  const report = emptyReport(dryRun);
  if (!dryRun) {
    await checkNotPaused(engine);
    await finishDeletions(engine);
    await deleteLapsedVolumes(engine);
    await dropOldReceiptsAndPins(engine);
  }
  await eachVolume(engine, async (volume) => {
    if (signal?.aborted) return;
    await (dryRun ? estimate(engine, volume, report) : collectVolume(engine, volume, report, quick));
  });
  signal?.throwIfAborted();

  const strays = quick ? [] : await findStrays(engine);
  report.packsRemoved += strays.length;
  report.bytesFreed += sumOf(strays, (pack) => pack.size);
  if (!dryRun) {
    await removeStrays(engine, strays);
    await scrubIfDue(engine, { thorough: true });
  }
  return report;
}

/** Finishes the deletions and purges that a crash interrupted. */
export async function finishInterrupted(engine: Engine): Promise<void> {
  await finishDeletions(engine);
  await eachVolume(engine, async (volume) => {
    if (volume.purgeDue) await finishPurge(engine, volume, emptyReport());
  });
  await scrubIfDue(engine, { thorough: false });
}

/** Trouble with one volume does not keep the others from their turn; the first failure is thrown at the end. */
async function eachVolume(engine: Engine, work: (volume: Volume) => Promise<void>): Promise<void> {
  const failures: unknown[] = [];
  for (const listed of await allVolumes(engine)) {
    try {
      await work(await reloadVolume(engine.db.read, listed));
    } catch (error) {
      if (!hasCode(error, "VolumeNotFound")) failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}

async function checkNotPaused(engine: Engine): Promise<void> {
  if (!(await isCollectionPaused(engine.db))) return;
  throw new UnavailableError("Collection is suspended while a backup or migration runs.", {
    hint: "Try again afterwards.",
  });
}

async function collectVolume(engine: Engine, volume: Volume, report: CollectionReport, quick: boolean): Promise<void> {
  await checkNotPaused(engine);
  report.commitsExpired += await expireHistory(engine, volume);
  const { sweepDue, purgeDue } = await reloadVolume(engine.db.read, volume);
  if (quick && !sweepDue && !purgeDue) return;
  await dropAbandonedLeases(engine, volume);
  await (purgeDue ? finishPurge : reclaim)(engine, volume, report);
}
