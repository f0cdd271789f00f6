import { type Insertable, sql } from "kysely";
import { groupBy } from "../../core/collections.ts";
import type { Dialect, Queries, Tables } from "../../store/database.ts";
import { noteOrphans } from "../tree/orphans.ts";
import type { Volume } from "../volumes/volume.ts";

export type NewRow = Insertable<Tables["entries"]>;

/** Changes to the rows of entries, gathered so that a few statements make them all. */
export class RowChanges {
  readonly added: NewRow[] = [];
  readonly ended: { id: number; died: number; removed: 0 | 1 }[] = [];
  /** Rows that their own commit replaced. Nobody has seen them, so they go rather than end. */
  readonly unseen: number[] = [];
  /** Directories that were removed or replaced. */
  readonly discarded: number[] = [];

  async write(dialect: Dialect, tx: Queries, volume: Volume): Promise<void> {
    if (this.unseen.length > 0)
      await sql`delete from entries where id in ${dialect.list(this.unseen.splice(0))}`.execute(tx);
    for (const rows of groupBy(this.ended.splice(0), ({ died, removed }) => `${died} ${removed}`).values()) {
      await sql`
        update entries set died = ${rows[0]?.died}, removed = ${rows[0]?.removed}
        where id in ${dialect.list(rows.map(({ id }) => id))}`.execute(tx);
    }
    await dialect.insertMany(tx, "entries", this.added.splice(0));
    await noteOrphans(dialect, tx, volume, this.discarded.splice(0));
  }
}
