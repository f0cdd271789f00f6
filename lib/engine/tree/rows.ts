import { createHash } from "node:crypto";
import type { Insertable, Selectable } from "kysely";
import { foldForSearch, type VolumePath } from "../../core/paths.ts";
import type { Entry, EntryType } from "../../core/wire/entries.ts";
import type { Tables } from "../../store/database.ts";
import { LIVE } from "../../store/schema/volumes.ts";

export const ROOT_PARENT = 0;
export const ROOT_NODE = 1;

const STATE_COLUMNS = [
  ...["type", "size", "mtime", "mode", "etag", "list", "target", "link"],
  ...["node", "files", "descendants", "children", "subdirectories", "reach"],
] as const;

export const ROW_COLUMNS = ["id", "parent", "name", "born", "placed", ...STATE_COLUMNS] as const;

type Columns = Selectable<Tables["entries"]>;

/** What an entry is, wherever it is. */
export type State = Pick<Columns, (typeof STATE_COLUMNS)[number]>;

/** One version of an entry. */
export type Row = Pick<Columns, (typeof ROW_COLUMNS)[number]>;

export type Directory<Of extends State = Row> = Of & { node: number };

export interface Located {
  path: VolumePath;
  row: Row;
}

export function isDirectory<Of extends State>(state: Of | null | undefined): state is Directory<Of> {
  return state?.type === "directory";
}

export function newState(type: EntryType, mode: number, mtime: number): State {
  return {
    type,
    size: 0,
    mtime,
    mode,
    etag: null,
    list: null,
    target: null,
    link: null,
    node: null,
    files: 0,
    descendants: 0,
    children: 0,
    subdirectories: 0,
    reach: 0,
  };
}

export function directoryState(node: number, mtime: number, mode = 0o755): State {
  return { ...newState("directory", mode, mtime), node };
}

/** An entry as a commit leaves it. */
export type Version = State & Pick<Row, "born" | "placed">;

/** Spelled out, since V8 gives each object that is spread and then extended a shape of its own, at forty times the cost. */
export function toVersion(state: State, born: number, placed: number): Version {
  const {
    type,
    size,
    mtime,
    mode,
    etag,
    list,
    target,
    link,
    node,
    files,
    descendants,
    children,
    subdirectories,
    reach,
  } = state;
  return {
    type,
    size,
    mtime,
    mode,
    etag,
    list,
    target,
    link,
    node,
    files,
    descendants,
    children,
    subdirectories,
    reach,
    born,
    placed,
  };
}

type Place = Pick<Columns, "volume" | "parent" | "name" | "born" | "placed">;

export function toRow(state: State, { volume, parent, name, born, placed }: Place): Insertable<Tables["entries"]> {
  const folded = foldForSearch(name);
  return {
    volume,
    parent,
    name,
    folded: folded === name ? null : folded,
    born,
    died: LIVE,
    placed,
    removed: 0,
    rank: isDirectory(state) ? 0 : 1,
    type: state.type,
    size: state.size,
    mtime: state.mtime,
    mode: state.mode,
    etag: state.etag,
    list: state.list,
    target: state.target,
    link: state.link,
    node: state.node,
    files: state.files,
    descendants: state.descendants,
    children: state.children,
    subdirectories: state.subdirectories,
    reach: state.reach,
  };
}

/** Every commit gives the directories above its changes new rows, so a directory's row stands for all below it. */
export function etagOf(entry: State & { born: number }): string {
  if (isDirectory(entry)) return `d${entry.node}-${entry.born}`;
  if (entry.target !== null) return `l-${createHash("sha256").update(entry.target).digest("hex")}`;
  return entry.etag ?? entry.type;
}

/** Whether two entries look the same to users. What directories hold, and so their times, is left out. */
export function looksSame(left: State, right: State): boolean {
  if (left.type !== right.type || left.mode !== right.mode) return false;
  if (left.type === "directory") return true;
  const { etag, mtime, target, link } = right;
  return left.etag === etag && left.mtime === mtime && left.target === target && left.link === link;
}

export function toEntry({ path, row }: Located): Entry {
  const entry: Entry = {
    path,
    type: row.type,
    size: row.size,
    mtime: row.mtime / 1000,
    mode: row.mode,
    etag: etagOf(row),
  };
  if (row.target !== null) entry.target = row.target;
  if (row.link !== null) entry.linkId = String(row.link);
  if (row.type === "directory") entry.fileCount = row.files;
  return entry;
}
