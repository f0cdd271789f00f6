import { sql } from "kysely";
import type { Usage } from "../../core/wire/volumes.ts";
import { reachableFiles, unneededBlocks } from "../content/needed.ts";
import type { Engine } from "../engine.ts";
import { readSnapshot } from "../history/snapshot.ts";
import { visibleIn } from "../tree/subtree.ts";
import type { Volume } from "./volume.ts";

/** What history costs depends on which blocks the head shares with it, so this walks the head. */
export function volumeUsage(engine: Engine, volume: Volume): Promise<Usage> {
  return readSnapshot(engine, volume, undefined, async (view) => {
    const { key, usedBytes, storedBytes, oldestCommit } = view.volume;
    const { rows } = await sql<{ bytes: number }>`
      with recursive ${reachableFiles(view.dialect, volume, visibleIn(view))}, ${unneededBlocks(view.dialect, volume)}
      select cast(coalesce(sum(b.size), 0) as bigint) as bytes
      from unneeded u ${view.dialect.lookUp("blocks", "b", sql`b.volume = ${key} and b.hash = u.hash`)}`.execute(
      view.scan,
    );
    return { usedBytes, storedBytes, historyBytes: Math.min(storedBytes, rows[0]?.bytes ?? 0), oldestCommit };
  });
}
