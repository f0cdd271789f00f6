import type { Selectable } from "kysely";
import { breathe } from "../../core/node/breathe.ts";
import { parsePath, ROOT, splitPath, type VolumePath } from "../../core/paths.ts";
import { isoTime } from "../../core/time.ts";
import type { Page } from "../../core/wire/common.ts";
import type { CommitInfo, CommitsQuery } from "../../core/wire/history.ts";
import type { Tables } from "../../store/database.ts";
import { allowsIndex } from "../../store/schema/volumes.ts";
import { decodeCursor, numberCursor, pageFrom, take } from "../cursors.ts";
import type { Engine } from "../engine.ts";
import { findChain, findRow } from "../tree/lookup.ts";
import { ROOT_NODE, type Row, toEntry } from "../tree/rows.ts";
import type { View } from "../tree/view.ts";
import type { Volume } from "../volumes/volume.ts";
import { readSnapshot } from "./snapshot.ts";

export const DEFAULT_HISTORY_ITEMS = 100;

function commitInfo(row: Selectable<Tables["commits"]>): CommitInfo {
  const { number, createdAt, createdBy, actions, actionCount, usedBytes, fileCount } = row;
  const when = { commit: number, createdAt: isoTime(createdAt), createdBy };
  return { ...when, actions: JSON.parse(actions), actionCount, usedBytes, fileCount };
}

export function retainedCommits({ read, volume }: View) {
  const commits = read.selectFrom("commits").selectAll().where("volume", "=", volume.key);
  return commits.where("number", ">=", volume.oldestCommit).orderBy("number", "desc");
}

/** Newest first. */
export async function listCommits(engine: Engine, volume: Volume, query: CommitsQuery): Promise<Page<CommitInfo>> {
  const path = parsePath(query.path ?? "");
  const { limit = DEFAULT_HISTORY_ITEMS } = query;
  const before = decodeCursor(query.cursor, numberCursor) ?? Number.POSITIVE_INFINITY;

  return readSnapshot(engine, volume, query.at, async (view) => {
    const newest = Math.min(view.at, before - 1);
    const items =
      path === ROOT
        ? (
            await retainedCommits(view)
              .where("number", "<=", newest)
              .limit(limit + 1)
              .execute()
          ).map(commitInfo)
        : await commitsOfPath({ ...view, at: newest }, path, limit + 1);
    return pageFrom(items, limit, (item) => item.commit);
  });
}

async function commitsOfPath(view: View, path: VolumePath, count: number): Promise<CommitInfo[]> {
  const versions = new Map(await take(versionsOf(view, path), count));
  const rows = await retainedCommits(view)
    .where("number", "in", view.dialect.list([...versions.keys()]))
    .execute();
  return rows.map((commit) => {
    const row = versions.get(commit.number);
    return { ...commitInfo(commit), entry: row ? toEntry({ path, row }) : null };
  });
}

/** Each commit that changed what a path holds, with what it left. It leaps from one such commit to the next. */
async function* versionsOf(newest: View, path: VolumePath): AsyncGenerator<[number, Row | undefined]> {
  const names = splitPath(path);
  const { oldestCommit } = newest.volume;
  for (let view = newest; view.at >= Math.max(1, oldestCommit); await breathe()) {
    const chain = await findChain(view, path);
    const row = chain[names.length - 1];
    // A path also changes when a directory above it is moved there.
    const placed = Math.max(0, ...chain.map((link) => link.placed));
    const own = row?.born ?? (await lastEnded(view, chain.at(-1), names[chain.length] ?? ""));
    const commit = Math.max(placed, own, oldestCommit);
    view = { ...view, at: commit - 1 };
    const earlier = commit > oldestCommit ? await findRow(view, path) : undefined;
    if (commit > 0 && row?.id !== earlier?.id) yield [commit, row];
  }
}

async function lastEnded({ read, volume, at }: View, directory: Row | undefined, name: string): Promise<number> {
  const parent = directory ? directory.node : ROOT_NODE;
  if (parent === null) return 0;
  const ended = await read
    .selectFrom("entries")
    .select("died")
    .where(allowsIndex("entries_by_path"))
    .where("volume", "=", volume.key)
    .where("parent", "=", parent)
    .where("name", "=", name)
    .where("died", "<=", at)
    .orderBy("died", "desc")
    .limit(1)
    .executeTakeFirst();
  return ended?.died ?? 0;
}
