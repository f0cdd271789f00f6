import { InvalidArgumentError } from "../../../core/errors.ts";
import { quoted } from "../../../core/format.ts";
import { parsePath, type VolumePath } from "../../../core/paths.ts";
import type { OperationOf } from "../../../core/wire/commits.ts";
import { pathNotFound } from "../../tree/lookup.ts";
import type { Version } from "../../tree/rows.ts";
import { directoryState, isDirectory, looksSame, newState, type State } from "../../tree/rows.ts";
import type { Draft } from "../draft.ts";
import { alreadyExists, checkMatch, checkWritable, isADirectory } from "../guards.ts";

export const DEFAULT_FILE_MODE = 0o644;

export function timeOf(draft: Draft, seconds: number | undefined): number {
  return seconds === undefined ? draft.now : Math.round(seconds * 1000);
}

/** Writing what is there already changes nothing, and makes no commit. */
export async function write(
  draft: Draft,
  path: VolumePath,
  existing: Version | undefined,
  state: State,
): Promise<void> {
  if (existing && looksSame(existing, state)) return;
  await draft.set(path, state);
  draft.journal.record({ action: existing ? "modified" : "added", path }, { replaced: existing !== undefined });
}

export async function mkdir(draft: Draft, operation: OperationOf<"mkdir">): Promise<void> {
  const path = parsePath(operation.path);
  const existing = await draft.occupant(path);
  checkMatch(path, existing, operation.ifMatch);
  if (!existing) {
    return write(draft, path, undefined, directoryState(draft.newId(), timeOf(draft, operation.mtime), operation.mode));
  }
  if (!isDirectory(existing) || operation.exclusive) throw alreadyExists(path);
  const { mode = existing.mode } = operation;
  const mtime = operation.mtime === undefined ? existing.mtime : timeOf(draft, operation.mtime);
  const permitted = operation.force || operation.ifMatch !== undefined;
  if (!permitted || (mode === existing.mode && mtime === existing.mtime)) return;
  await draft.set(path, { ...existing, mode, mtime });
  draft.journal.record({ action: "modified", path });
}

export async function symlink(draft: Draft, operation: OperationOf<"symlink">): Promise<void> {
  const path = parsePath(operation.path);
  const existing = await checkWritable(draft, path, "symlink", operation);
  const state = { ...newState("symlink", 0o777, timeOf(draft, operation.mtime)), target: operation.target };
  await write(draft, path, existing, state);
}

export async function mknod(draft: Draft, operation: OperationOf<"mknod">): Promise<void> {
  const path = parsePath(operation.path);
  const { type, mode = DEFAULT_FILE_MODE } = operation;
  const existing = await checkWritable(draft, path, type, operation);
  await write(draft, path, existing, newState(type, mode, timeOf(draft, operation.mtime)));
}

export async function link(draft: Draft, operation: OperationOf<"link">): Promise<void> {
  if (draft.volume.version === 1) {
    throw new InvalidArgumentError("A version 1 volume has no hard links.", {
      hint: "`tome upgrade` makes it version 2.",
    });
  }
  const [from, to] = [parsePath(operation.from), parsePath(operation.to)];
  const source = await draft.get(from);
  if (!source) throw pathNotFound(from);
  if (isDirectory(source)) throw isADirectory(from, "Only files have hard links.");
  if (source.type !== "file")
    throw new InvalidArgumentError(`${quoted(from)} is not a file; only files have hard links.`);
  if (from === to) throw new InvalidArgumentError(`${quoted(from)} cannot be linked to itself.`, { path: from });
  const existing = await checkWritable(draft, to, "file", operation);
  if (existing && source.link !== null && looksSame(existing, source)) return;

  const linked = { ...source, link: source.link ?? draft.newId() };
  await draft.set(to, linked);
  if (source.link === null) await draft.set(from, linked);
  draft.journal.record({ action: "linked", path: to, from }, { replaced: existing !== undefined });
}
