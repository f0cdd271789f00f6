import { z } from "zod";
import { DEFAULT_PAGE_ITEMS } from "../../core/limits.ts";
import { isWithin, parsePath, relativePath, splitPath } from "../../core/paths.ts";
import type { Change, DiffPage, DiffQuery } from "../../core/wire/history.ts";
import { fitBlocks, toEntries } from "../content/with-blocks.ts";
import { badCursor, decodeCursor, pageFrom, take } from "../cursors.ts";
import type { Engine } from "../engine.ts";
import { findRow } from "../tree/lookup.ts";
import type { View } from "../tree/view.ts";
import type { Volume } from "../volumes/volume.ts";
import { changes, type Pair } from "./changes.ts";
import { readSnapshot } from "./snapshot.ts";

/** The second commit, and the last path given. */
const position = z.tuple([z.int().nonnegative(), z.string()]);

export async function diffCommits(engine: Engine, volume: Volume, query: DiffQuery): Promise<DiffPage> {
  const path = parsePath(query.path ?? "");
  const [cursorAt, last] = decodeCursor(query.cursor, position) ?? [];
  if (last !== undefined && !isWithin(parsePath(last), path)) throw badCursor();
  const resume = last === undefined ? undefined : splitPath(relativePath(parsePath(last), path));
  const { limit = DEFAULT_PAGE_ITEMS } = query;

  return readSnapshot(engine, volume, cursorAt ?? query.to, (to) =>
    readSnapshot(engine, to.volume, query.from, async (from) => {
      const top = { path, before: await findRow(from, path), after: await findRow(to, path) };
      const pairs = await take(changes(from, to, top, { resume }), limit + 1);
      const fitting = query.blocks ? fitBlocks(pairs.map((pair) => pair.after ?? pair.before)) : limit;
      const { items, nextCursor } = pageFrom(pairs, Math.min(limit, fitting), (pair) => [to.at, pair.path]);
      if (nextCursor) for (const { at } of [from, to]) engine.pins.keep(volume, at);

      const before = await entriesOf(from, items, "before", query.blocks);
      const after = await entriesOf(to, items, "after", query.blocks);
      const described = items.map(
        (pair): Change => ({
          path: pair.path,
          change: !pair.before ? "added" : !pair.after ? "removed" : "modified",
          before: before.get(pair.path) ?? null,
          after: after.get(pair.path) ?? null,
        }),
      );
      return { items: described, nextCursor, from: from.at, to: to.at };
    }),
  );
}

async function entriesOf(view: View, pairs: Pair[], side: "before" | "after", withBlocks: boolean | undefined) {
  const located = pairs.flatMap(({ path, [side]: row }) => (row ? [{ path, row }] : []));
  return new Map((await toEntries(view, located, withBlocks)).map((entry) => [entry.path, entry]));
}
