import { CommitExpiredError, CommitNotFoundError } from "../../core/errors.ts";
import type { Volume } from "../volumes/volume.ts";

/** Commits older than the oldest retained one that mounts or reads were holding at the last collection. */
export function keptCommits(volume: Volume): number[] {
  return JSON.parse(volume.keptCommits);
}

export function isRetained(volume: Volume, commit: number): boolean {
  return commit >= volume.oldestCommit || keptCommits(volume).includes(commit);
}

export function checkRetained(volume: Volume, commit: number): void {
  if (commit > volume.head) {
    throw new CommitNotFoundError(`There is no commit ${commit}; the newest is ${volume.head}.`);
  }
  if (!isRetained(volume, commit)) {
    throw new CommitExpiredError(`Commit ${commit} is no longer kept; the oldest is ${volume.oldestCommit}.`, {
      hint: "History is kept for the volume's retention time, or until it is purged.",
    });
  }
}
