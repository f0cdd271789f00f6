import { formatBytes, formatCount, quoted } from "../core/format.ts";
import type { FoundMount } from "../sdk/mount/reach.ts";
import type { MountCommitResult } from "../sdk/mount/results.ts";
import { leftOut } from "../sdk/mount/warnings.ts";
import type { SkippedPath } from "../sdk/transfer/progress.ts";
import { CommandError } from "./failure.ts";
import { note } from "./terminal.ts";

const MOST_NAMED = 10;

export const DIRECTORY_HELP = "a path in the mount (default: the current directory, else all of the sandbox's volumes)";

/** The mount that holds a directory. Without one: the current directory's, or else the enclosing sandbox's. */
export async function chosenMounts(
  directory: string | undefined,
  otherwise?: () => FoundMount[],
): Promise<FoundMount[]> {
  const { mountAround, notAMount, sandboxMounts } = await import("../sdk/mount/reach.ts");
  const found = mountAround(directory ?? ".");
  if (found) return [found];
  if (directory === undefined && sandboxMounts().length > 0) return sandboxMounts();
  if (directory === undefined && otherwise) return otherwise();
  throw notAMount(directory ?? process.cwd());
}

export function warn({ detail }: { detail: string }): void {
  note(`warning: ${detail}`);
}

export function namePaths(paths: string[]): string {
  const more = paths.length > MOST_NAMED ? ` and ${formatCount(paths.length - MOST_NAMED, "other")}` : "";
  return paths.slice(0, MOST_NAMED).map(quoted).join(", ") + more;
}

export function describeWork(result: Pick<MountCommitResult, "written" | "removed" | "bytesTransferred">): string {
  return `${formatCount(result.written, "entry", "entries")} written, ${result.removed} removed, ${formatBytes(result.bytesTransferred)} transferred`;
}

export function noteCommit(place: string, result: MountCommitResult): void {
  const { commit, unchanged, replaced, spared } = result;
  note(
    unchanged ? `Nothing to commit in ${place}.` : `Committed ${place}: ${describeWork(result)} (commit ${commit}).`,
  );
  if (replaced.length > 0) note(`Replaced, and kept in history: ${namePaths(replaced)}.`);
  if (spared.length > 0) note(`Not removed, because another writer changed them: ${namePaths(spared)}.`);
}

export function warnOfSkipped(skipped: SkippedPath[]): void {
  for (const each of skipped) warn(leftOut(each));
}

/** A script must be able to tell that some files are not in the volume. */
export function notCommitted(skipped: SkippedPath[], directory: string): CommandError {
  const paths = namePaths(skipped.map(({ path }) => path));
  return new CommandError(`Not committed, and still in ${quoted(directory)}: ${paths}.`, {
    hint: "Mend what the warnings name, then run `tome commit` on that directory.",
  });
}
