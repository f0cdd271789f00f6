import {
  type ErrorCode,
  IsADirectoryError,
  LimitExceededError,
  PathAlreadyExistsError,
  PreconditionFailedError,
  TomeError,
} from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { LIMITS } from "../../core/limits.ts";
import { checkPathLength, utf8Length, type VolumePath } from "../../core/paths.ts";
import type { EntryType } from "../../core/wire/entries.ts";
import { notADirectory } from "../tree/lookup.ts";
import type { Version } from "../tree/rows.ts";
import { etagOf, isDirectory, type Row } from "../tree/rows.ts";
import { reachFrom } from "../tree/totals.ts";
import type { View } from "../tree/view.ts";
import { walk } from "../tree/walk.ts";
import type { Draft } from "./draft.ts";

export interface Guards {
  force?: boolean | undefined;
  ifMatch?: string | undefined;
}

const FAULTS: ErrorCode[] = ["Unavailable", "Internal", "DataCorrupt"];

/** Whether an error is the answer to what was asked, as opposed to a fault of the server. */
export function isRefusal(error: unknown): error is TomeError {
  // A full disk is told from a full volume by the system's error behind it.
  return error instanceof TomeError && !FAULTS.includes(error.code) && error.cause === undefined;
}

/** Whether a condition names this etag. It is an etag, or an HTTP header's list of quoted ones, or `*`. */
export function namesEtag(condition: string, etag: string): boolean {
  return condition.split(",").some((item) => ["*", etag, `"${etag}"`].includes(item.trim()));
}

export function checkMatch(path: VolumePath, entry: Version | undefined, ifMatch: string | undefined): void {
  if (ifMatch === undefined || (entry && namesEtag(ifMatch, etagOf(entry)))) return;
  throw new PreconditionFailedError(`${quoted(path)} ${entry ? "has changed" : "is gone"} since it was read.`, {
    hint: "Look at what is there now, and try again.",
    path,
  });
}

export function isADirectory(path: VolumePath, hint?: string): Error {
  return new IsADirectoryError(`${quoted(path || "/")} is a directory.`, hint ? { path, hint } : { path });
}

export function alreadyExists(path: VolumePath, hint?: string): Error {
  return new PathAlreadyExistsError(`${quoted(path || "/")} already exists.`, hint ? { path, hint } : { path });
}

/** What is at a path, if an entry of this type may take its place. Directories and others never replace each other. */
export async function checkWritable(
  draft: Draft,
  path: VolumePath,
  type: EntryType,
  { force, ifMatch }: Guards,
): Promise<Version | undefined> {
  const existing = await draft.occupant(path);
  checkMatch(path, existing, ifMatch);
  if (!existing) return undefined;
  if (isDirectory(existing) && type !== "directory") throw isADirectory(path, "A file never replaces a directory.");
  if (!isDirectory(existing) && type === "directory") throw notADirectory(path);
  if (!force && ifMatch === undefined) throw alreadyExists(path, "To replace it, use force (-f).");
  return existing;
}

export function checkFileSize(path: VolumePath, size: number): void {
  if (size <= LIMITS.fileBytes) return;
  throw new LimitExceededError(`${quoted(path)} is too large: a file is under 1 TiB.`, {
    path,
    size,
    limit: LIMITS.fileBytes,
  });
}

/** Refuses to place a directory where a path below it would pass the limit. */
export async function checkReach(view: View, source: Row, destination: VolumePath): Promise<void> {
  if (!isDirectory(source) || reachFrom(utf8Length(destination), source) <= LIMITS.pathBytes) return;
  // The stored reach may come from an entry that has since gone.
  for await (const batch of walk(view, source, destination)) {
    for (const { path } of batch) checkPathLength(utf8Length(path), destination);
  }
}
