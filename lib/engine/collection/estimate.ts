import { sql } from "kysely";
import type { CollectionReport } from "../../core/wire/maintenance.ts";
import { reachableFiles, unneededBlocks } from "../content/needed.ts";
import type { Engine } from "../engine.ts";
import type { Volume } from "../volumes/volume.ts";
import { hasExpired, retainedNow } from "./expire.ts";
import { packsWithWaste, worthRewriting } from "./packs.ts";
import { awaitedByWriter } from "./sweep.ts";

/** Adds to a report what collecting this volume would do, and changes nothing. */
export async function estimate(engine: Engine, volume: Volume, report: CollectionReport): Promise<void> {
  const { dialect, read, scan } = engine.db;
  const after = { ...volume, ...(await retainedNow(engine, read, volume)) };
  report.commitsExpired += after.oldestCommit - volume.oldestCommit;

  const { rows: losses } = await sql<{ id: number; size: number; blocks: number; bytes: number }>`
    with recursive ${reachableFiles(dialect, volume, sql`not ${hasExpired(dialect, after)}`)},
    ${unneededBlocks(dialect, volume)}
    select p.id, p.size, count(*) as blocks, cast(sum(b.size) as bigint) as bytes
    from unneeded u ${dialect.lookUp("blocks", "b", sql`b.volume = ${volume.key} and b.hash = u.hash`)}
    ${dialect.lookUp("packs", "p", sql`p.id = b.pack`)}
    where not ${await awaitedByWriter(engine, read, volume)} group by p.id, p.size`.execute(scan);

  const packs = new Map((await packsWithWaste(engine, volume)).map((pack) => [pack.id, pack]));
  for (const { id, size, blocks, bytes } of losses) {
    packs.set(id, { id, size, live: (packs.get(id)?.live ?? size) - bytes });
    report.blocksRemoved += blocks;
  }
  for (const pack of packs.values()) {
    if (pack.live === 0) report.packsRemoved++;
    else if (worthRewriting(pack)) report.packsRewritten++;
    else continue;
    report.bytesFreed += pack.size - pack.live;
  }
}
