import { z } from "zod";
import { InvalidArgumentError } from "../../core/errors.ts";
import { DEFAULT_PAGE_ITEMS } from "../../core/limits.ts";
import { breathe } from "../../core/node/breathe.ts";
import {
  baseName,
  foldForSearch,
  isWithin,
  joinPath,
  parsePath,
  relativePath,
  splitPath,
  type VolumePath,
} from "../../core/paths.ts";
import type { EntriesPage, EntriesQuery, Entry, LookupRequest, LookupResult } from "../../core/wire/entries.ts";
import { fitBlocks, toEntries } from "../content/with-blocks.ts";
import { badCursor, decodeCursor, encodeCursor } from "../cursors.ts";
import type { Engine } from "../engine.ts";
import { readSnapshot } from "../history/snapshot.ts";
import type { Volume } from "../volumes/volume.ts";
import { type Order, pageOfChildren } from "./children.ts";
import { compileGlob } from "./glob.ts";
import { findChain, findRows, requireRow } from "./lookup.ts";
import { type Directory, isDirectory, type Located, type Row } from "./rows.ts";
import { searchNames } from "./search.ts";
import type { View } from "./view.ts";
import { walk } from "./walk.ts";

/** The commit, and the last path looked at. The commit cannot change, so the path gives back the sort key. */
const position = z.tuple([z.int().nonnegative(), z.string()]);

// A glob that matches little ends its page after this long, however few entries it has found.
const SCAN_MILLISECONDS = 2000;

interface Request extends Omit<EntriesQuery, "order" | "path"> {
  directory: Directory;
  path: VolumePath;
  order: Order;
  limit: number;
  after: Row[];
}

interface Found {
  items: Located[];
  /** Where to go on, if the search stopped before it had more than a page. */
  stoppedAt?: VolumePath;
  total?: number;
}

export async function listEntries(engine: Engine, volume: Volume, query: EntriesQuery): Promise<EntriesPage> {
  const path = parsePath(query.path ?? "");
  const [cursorAt, cursorPath] = decodeCursor(query.cursor, position) ?? [];
  const { limit = DEFAULT_PAGE_ITEMS } = query;
  if (query.offset && (query.recursive || query.glob || query.search || query.cursor)) {
    throw new InvalidArgumentError("offset cannot be combined with recursive, glob, search or cursor.");
  }

  return readSnapshot(engine, volume, cursorAt ?? query.at, async (view) => {
    const directory = await requireRow(view, path);
    const order: Order = { sort: query.sort ?? "name", descending: query.order === "desc" };
    const after = cursorPath === undefined ? [] : await resumePoint(view, path, parsePath(cursorPath));
    const found: Found = isDirectory(directory)
      ? await find(view, { ...query, directory, path, order, limit, after })
      : { items: [{ path, row: directory }], total: 1 };

    let items = found.items.slice(0, limit);
    if (query.blocks) items = items.slice(0, fitBlocks(items.map(({ row }) => row)));
    const last = items.length < found.items.length ? items.at(-1)?.path : found.stoppedAt;
    if (last !== undefined || cursorAt !== undefined) engine.pins.keep(view.volume, view.at);
    return {
      items: await toEntries(view, items, query.blocks),
      nextCursor: last === undefined ? null : encodeCursor([view.at, last]),
      commit: view.at,
      total: found.total ?? null,
    };
  });
}

async function resumePoint(view: View, path: VolumePath, last: VolumePath): Promise<Row[]> {
  const chain = await findChain(view, last);
  if (last === path || !isWithin(last, path) || chain.length < splitPath(last).length) throw badCursor();
  return chain.slice(splitPath(path).length);
}

/** Up to one more than a page. */
async function find(view: View, request: Request): Promise<Found> {
  const { directory, path, order, after, search, recursive = false } = request;
  const limit = request.limit + 1;
  if (request.glob || (recursive && !search)) return findByWalking(view, request);
  if (search) {
    return {
      items: await searchNames(view, directory, path, { text: search, recursive, order, limit, after: after.at(-1) }),
    };
  }
  const rows = await pageOfChildren(view, directory, { order, limit, after: after[0], offset: request.offset });
  return { items: rows.map((row) => ({ path: joinPath(path, row.name), row })), total: directory.children };
}

async function findByWalking(view: View, request: Request): Promise<Found> {
  const { directory, path, order, after, limit } = request;
  const glob = request.glob ? compileGlob(request.glob) : undefined;
  const part = foldForSearch(request.search ?? "");
  const wanted = (found: VolumePath) =>
    !glob || (glob.matches(relativePath(found, path)) && foldForSearch(baseName(found)).includes(part));
  const enter = (found: VolumePath) => glob?.mayMatchBelow(relativePath(found, path)) ?? true;

  const items: Located[] = [];
  const deadline = performance.now() + SCAN_MILLISECONDS;
  for await (const batch of walk(view, directory, path, { order, after, enter })) {
    items.push(...batch.filter((found) => wanted(found.path)));
    if (items.length > limit) break;
    if (glob && performance.now() > deadline && batch.length > 0) return { items, stoppedAt: batch.at(-1)?.path };
    await breathe();
  }
  return { items, total: glob ? undefined : directory.descendants };
}

export function lookupEntries(engine: Engine, volume: Volume, request: LookupRequest): Promise<LookupResult> {
  const paths = request.paths.map(parsePath);
  return readSnapshot(engine, volume, request.at, async (view) => {
    const rows = await findRows(paths.length > 100 ? { ...view, read: view.scan } : view, paths);
    const found = [...new Set(paths)].flatMap((path) => {
      const row = rows.get(path);
      return row ? [{ path, row }] : [];
    });
    const entries = new Map<string, Entry>();
    for (const entry of await toEntries(view, found, request.blocks)) entries.set(entry.path, entry);
    return { commit: view.at, items: paths.map((path) => entries.get(path) ?? null) };
  });
}
