import { hasCode } from "../../core/errors.ts";
import { ROOT } from "../../core/paths.ts";
import type { CheckReport } from "../../core/wire/maintenance.ts";
import type { Engine } from "../engine.ts";
import { readSnapshot } from "../history/snapshot.ts";
import { findRow } from "../tree/lookup.ts";
import { allVolumes, labelOf, reloadVolume, type Volume } from "../volumes/volume.ts";
import { verifyBlocks } from "./blocks.ts";
import { damagedFiles } from "./files.ts";
import { checkStructure, checkTotals } from "./structure.ts";

export interface CheckOptions {
  /** Every volume, and the database's own files, by default. */
  volume?: Volume | undefined;
  readData?: boolean | undefined;
}

/** Verifies structure, totals and packs, beside writers. It changes nothing but the marks on damaged blocks. */
export async function check(engine: Engine, { volume, readData = false }: CheckOptions = {}): Promise<CheckReport> {
  const report: CheckReport = { ok: true, volumes: 0, entries: 0, blocks: 0, bytesRead: 0, problems: [] };
  for (const detail of volume ? [] : await engine.db.checkIntegrity()) {
    report.problems.push({
      volume: "",
      environment: "",
      kind: "structure",
      detail: `The database is damaged: ${detail}`,
    });
  }
  for (const each of volume ? [volume] : await allVolumes(engine)) {
    await checkVolume(engine, each, readData, report).catch((error) => {
      if (volume || !hasCode(error, "VolumeNotFound")) throw error;
    });
  }
  return { ...report, ok: report.problems.length === 0 };
}

async function checkVolume(engine: Engine, volume: Volume, readData: boolean, report: CheckReport): Promise<void> {
  const { blocks, bytesRead } = await verifyBlocks(engine, volume, readData);
  const current = await reloadVolume(engine.db.read, volume);
  const { findings, entries } = await readSnapshot(engine, current, undefined, async (view) => {
    const release = engine.pins.hold(volume, view.at, { long: true });
    try {
      const structure = await checkStructure(view);
      // A walk of a broken tree might never end.
      const rest = structure.length > 0 ? [] : [...(await checkTotals(view)), ...(await damagedFiles(view))];
      return { findings: [...structure, ...rest], entries: (await findRow(view, ROOT))?.descendants ?? 0 };
    } finally {
      release();
    }
  });
  report.volumes++;
  report.entries += entries;
  report.blocks += blocks;
  report.bytesRead += bytesRead;
  for (const finding of findings)
    report.problems.push({ volume: labelOf(current), environment: volume.environment, ...finding });
}
