import { sql } from "kysely";
import type { Dialect, Queries } from "../../store/database.ts";
import type { Volume } from "../volumes/volume.ts";

/** Notes those of these directories that have no row left, since nothing else leads collection to their contents. */
export async function noteOrphans(dialect: Dialect, tx: Queries, { key }: Volume, nodes: number[]): Promise<void> {
  if (nodes.length === 0) return;
  await sql`
    insert into orphans (volume, node) select ${key}, n.value from ${dialect.list([...new Set(nodes)])} n
    where not exists (select 1 from ${dialect.indexed("entries", "e", "entries_by_node")}
      where e.volume = ${key} and e.node = n.value)
    on conflict do nothing`.execute(tx);
}
