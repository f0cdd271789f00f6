import { sql } from "kysely";
import { z } from "zod";
import { joinPath, type VolumePath } from "../../core/paths.ts";
import { isoTime } from "../../core/time.ts";
import type { Page, PageQuery } from "../../core/wire/common.ts";
import type { DeletedEntry } from "../../core/wire/history.ts";
import { LIVE } from "../../store/schema/volumes.ts";
import { decodeCursor, pageFrom } from "../cursors.ts";
import type { Engine } from "../engine.ts";
import { pathOfNode } from "../tree/lookup.ts";
import { type Row, toEntry } from "../tree/rows.ts";
import { entryColumns } from "../tree/subtree.ts";
import type { Volume } from "../volumes/volume.ts";
import { DEFAULT_HISTORY_ITEMS, retainedCommits } from "./log.ts";
import { readSnapshot } from "./snapshot.ts";

const position = z.tuple([z.int(), z.int()]);

/** What retained commits removed, newest first. A removed directory stands for all that it held. */
export async function listDeleted(engine: Engine, volume: Volume, query: PageQuery): Promise<Page<DeletedEntry>> {
  const { limit = DEFAULT_HISTORY_ITEMS } = query;
  const [died, id] = decodeCursor(query.cursor, position) ?? [LIVE, 0];

  return readSnapshot(engine, volume, undefined, async (view) => {
    const { rows } = await sql<Row & { died: number }>`
      select ${entryColumns}, e.died from ${view.dialect.indexed("entries", "e", "entries_removed")}
      where e.volume = ${volume.key} and e.removed = 1 and e.died > ${view.volume.oldestCommit}
      and (e.died, e.id) < (${died}, ${id}) order by e.died desc, e.id desc limit ${limit + 1}`.execute(view.read);
    const page = pageFrom(rows, limit, (row) => [row.died, row.id]);
    const numbers = view.dialect.list([...new Set(page.items.map((row) => row.died))]);
    const commits = new Map(
      (await retainedCommits(view).where("number", "in", numbers).execute()).map((c) => [c.number, c]),
    );

    const folders = new Map<string, VolumePath | undefined>();
    const items: DeletedEntry[] = [];
    for (const row of page.items) {
      const key = `${row.parent}@${row.died}`;
      if (!folders.has(key)) folders.set(key, await pathOfNode({ ...view, at: row.died - 1 }, row.parent));
      const [folder, commit] = [folders.get(key), commits.get(row.died)];
      if (folder === undefined || !commit) continue;
      const entry = toEntry({ path: joinPath(folder, row.name), row });
      items.push({ entry, commit: commit.number, deletedAt: isoTime(commit.createdAt), deletedBy: commit.createdBy });
    }
    return { items, nextCursor: page.nextCursor };
  });
}
