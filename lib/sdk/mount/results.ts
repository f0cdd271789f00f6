import { messageOf, systemCode } from "../../core/errors.ts";
import type { SkippedPath } from "../transfer/progress.ts";

/** A background commit that failed, a path left out, or with the code `Conflict`, another writer's file replaced. */
export interface MountWarning {
  code: string;
  detail: string;
  path?: string;
}

export interface MountCommitResult {
  /** The mount's directory. */
  path: string;
  /** The new commit, or the newest one known if nothing changed. */
  commit: number;
  /** No commit was made. */
  unchanged: boolean;
  /** How many entries were added or changed. */
  written: number;
  removed: number;
  bytesTransferred: number;
  /** The paths whose entries were overwritten. Those stay in history. */
  replaced: string[];
  /** Those of `replaced` that another writer had changed, unseen by this mount. */
  conflicts: string[];
  /** Removed here but kept in the volume, because another writer changed them or added to them. */
  spared: string[];
  /** Not committed. They stay local, and later commits try them again. */
  skipped: SkippedPath[];
}

export interface MountReloadResult {
  /** The mount's directory. */
  path: string;
  /** The commit that the mount now shows. */
  commit: number;
  /** How many entries were added or changed. */
  written: number;
  removed: number;
  bytesTransferred: number;
  /** Changed in the volume, but left as they are here because they have local changes. */
  shadowed: string[];
  /** What the local disk refused. */
  skipped: SkippedPath[];
}

export interface MountStatus {
  path: string;
  volume: { id: string; name: string | null };
  subPath: string;
  readOnly: boolean;
  /** Whether a process is keeping the mount now. */
  live: boolean;
  /** The commit that it shows; null until its first download has finished. */
  commit: number | null;
  /** What is not committed. */
  changes: { path: string; change: "added" | "modified" | "removed" }[];
  skipped: SkippedPath[];
  /** Why the last commit failed, until one succeeds. */
  error: string | null;
}

export function skip(path: string, error: unknown): SkippedPath {
  return { path, code: systemCode(error) ?? "Internal", detail: messageOf(error) };
}
