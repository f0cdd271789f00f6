import { formatBytes, formatCount, quoted } from "../core/format.ts";
import type { CommitResult } from "../core/wire/commits.ts";
import type { CollectionReport } from "../core/wire/maintenance.ts";
import type { TransferResult } from "../sdk/transfer/progress.ts";
import { type ReportOptions, report } from "./report.ts";
import { note, printLines } from "./terminal.ts";

/** Reports a commit. `done` says what it did, as in "Removed 2 paths". */
export function reportCommit(result: CommitResult, options: ReportOptions, done: string): Promise<void> {
  const { commit, replaced, unchanged } = result;
  const replacing = replaced.length > 0 ? `, replacing ${formatCount(replaced.length, "entry", "entries")}` : "";
  return report(result, options, () =>
    note(unchanged ? "Nothing to change." : `${done}${replacing} (commit ${commit}).`),
  );
}

/** "3 files (1.2 MiB)". */
export function describeFiles({ files, bytes }: TransferResult): string {
  return `${formatCount(files, "file")} (${formatBytes(bytes)})`;
}

export function reportTransfer(result: TransferResult, options: ReportOptions, message: string): Promise<void> {
  const { commit, files, bytes, bytesTransferred } = result;
  return report({ commit, files, bytes, bytesTransferred }, options, () => note(message));
}

export function reportCollection(collection: CollectionReport, options: ReportOptions): Promise<void> {
  const { dryRun, bytesFreed, commitsExpired, blocksRemoved, packsRemoved, packsRewritten } = collection;
  const counts = [
    `${formatCount(commitsExpired, "commit")} expired`,
    `${formatCount(blocksRemoved, "block")} and ${formatCount(packsRemoved, "pack")} removed`,
    `${formatCount(packsRewritten, "pack")} rewritten`,
  ];
  const summary = `${dryRun ? "Would free" : "Freed"} ${formatBytes(bytesFreed)}: ${counts.join(", ")}.`;
  return report(collection, options, () => printLines([summary]));
}

/** One path by name, or several by number. */
export function describePaths(paths: string[]): string {
  return paths.length === 1 ? quoted(paths.join()) : formatCount(paths.length, "path");
}
