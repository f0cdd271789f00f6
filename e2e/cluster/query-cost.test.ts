import { sql } from "kysely";
import { expect, test } from "vitest";
import { collect } from "../../lib/core/collections.ts";
import { ROOT } from "../../lib/core/paths.ts";
import { changes } from "../../lib/engine/history/changes.ts";
import { viewAt } from "../../lib/engine/history/snapshot.ts";
import { openTestEngine } from "../../lib/engine/testing/test-engine.ts";
import { pageOfChildren } from "../../lib/engine/tree/children.ts";
import { findChild, findChildren, findRow } from "../../lib/engine/tree/lookup.ts";
import { ROOT_NODE } from "../../lib/engine/tree/rows.ts";

const FILES = 10_000;

test("PostgreSQL reads a few rows of a large directory for a name, a page or a difference", async () => {
  const { engine, volume: newVolume } = await openTestEngine();
  const volume = await newVolume();
  const file = (index: number) => ({ op: "put" as const, path: `f${index}`, blocks: [], mtime: (index * 79) % 1009 });
  await volume.commit(...Array.from({ length: FILES }, (_, index) => file(index)));
  await volume.commit({ op: "remove", path: "f5" }, file(FILES));
  const head = viewAt(engine, await volume.row());

  /** The sizes of the answer and of what was read for it. */
  const cost = (read) =>
    engine.db.write("cost", async (tx) => {
      const rowsRead = async () => {
        const { rows } = await sql<{ count: number }>`
          select seq_tup_read + idx_tup_fetch as count from pg_stat_xact_user_tables
          where relid = 'entries'::regclass`.execute(tx);
        return rows[0].count;
      };
      const view = { ...head, read: tx, scan: tx };
      const root = await findRow(view, ROOT);
      const before = await rowsRead();
      const found = [await read(view, root)].flat().length;
      return { found, read: (await rowsRead()) - before };
    });
  const page = (sort, descending) => (view, root) =>
    pageOfChildren(view, root, { order: { sort, descending }, limit: 20 });
  const difference = async (view, after) => {
    const past = { ...view, at: 1 };
    return collect(changes(past, view, { path: ROOT, before: await findRow(past, ROOT), after }));
  };

  const reads = [
    [1, (view) => findChild(view, ROOT_NODE, "f9999")],
    [3, (view) => findChildren(view, ROOT_NODE, ["f1", "f5", "f5000", "f9999"])],
    [2, difference],
    ...["name", "size", "mtime"].flatMap((sort) => [false, true].map((descending) => [20, page(sort, descending)])),
  ];
  for (const [found, read] of reads) {
    const measured = await cost(read);
    expect(measured.found).toBe(found);
    expect(measured.read).toBeGreaterThanOrEqual(found);
    expect(measured.read).toBeLessThan(50);
  }
});
