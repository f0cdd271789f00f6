import { DataCorruptError } from "../../core/errors.ts";
import type { CollectionReport } from "../../core/wire/maintenance.ts";
import type { Engine } from "../engine.ts";
import { setVolume, type Volume, writeVolume } from "../volumes/volume.ts";
import { dropExpiredRows } from "./expire.ts";
import { packsWithWaste, removeDeadPacks, rewritePacks, worthRewriting } from "./packs.ts";
import { sweepBlocks } from "./sweep.ts";

// Writers set `sweepDue` to 1. It is 2 during a pass, so that neither a crash nor a write meanwhile is forgotten.
const SWEEPING = 2;

/** Frees what no retained commit needs: rows first, then blocks, then packs. A purge leaves no dead byte at all. */
export async function reclaim(
  engine: Engine,
  volume: Volume,
  report: CollectionReport,
  { purge = false } = {},
): Promise<void> {
  await writeVolume(engine, volume, (tx, current) => setVolume(tx, current, { sweepDue: SWEEPING }));
  await dropExpiredRows(engine, volume);
  const { removed, spared } = await sweepBlocks(engine, volume, purge);
  report.blocksRemoved += removed;

  // Wholly dead packs go before any is rewritten: on a full disk that makes the room.
  const removePacks = async () => {
    const { packs, bytes } = await removeDeadPacks(engine, volume);
    report.bytesFreed += bytes;
    return packs;
  };
  report.packsRemoved += await removePacks();
  const sparse = (await packsWithWaste(engine, volume)).filter((pack) =>
    purge ? pack.live > 0 : worthRewriting(pack),
  );
  if (sparse.length > 0) {
    const { written, damaged } = await rewritePacks(engine, volume, sparse);
    report.packsRewritten += await removePacks();
    report.bytesFreed = Math.max(0, report.bytesFreed - written);
    if (purge && damaged > 0) {
      throw new DataCorruptError(
        "Some history stays on disk, in packs that also hold damaged blocks of current files.",
        {
          hint: "`tome check` names those files. Upload or remove them, and purge again.",
        },
      );
    }
  }
  await writeVolume(engine, volume, async (tx, current) => {
    if (spared === 0 && current.sweepDue === SWEEPING) await setVolume(tx, current, { sweepDue: 0 });
  });
}
