import { breathe } from "../../core/node/breathe.ts";
import { parentPath } from "../../core/paths.ts";
import { applyFileAttributes } from "../transfer/local-files.ts";
import { stampOf } from "../transfer/local-tree.ts";
import type { MountDirectory } from "./directory.ts";
import { isDirectory, type Known, sameContent } from "./known.ts";
import type { Ledger } from "./ledger.ts";
import { hasContent, modeOf, mtimeOf, statsAt } from "./local.ts";
import { enterAsKept, finishDirectory } from "./place.ts";
import type { Remote } from "./remote.ts";

/** After a commit whose answer never came: what the volume took as intended is no longer a local change. */
export async function recoverCommit(ledger: Ledger, remote: Remote, signal?: AbortSignal): Promise<void> {
  if (ledger.intent?.kind !== "commit") return;
  const { updates } = ledger.intent;
  const paths = updates.map(([path]) => path);
  // Others may have written over it since, and making it again would undo their work.
  const [witness = "", file] = updates.find(([, known]) => known?.type === "file") ?? [];
  const made = file && (await remote.commitThatWrote(witness, file, ledger.latest, signal));
  const at = made ?? (await remote.top(signal)).commit;
  const found = await remote.lookUp(paths, { at, signal });
  for (const [path, intended] of updates) {
    const entry = found(path);
    const sameTime = isDirectory(entry) || entry?.mtime === intended?.mtime;
    const landed = entry && intended && sameContent(entry, intended) && entry.mode === intended.mode && sameTime;
    // A hard link can be in the volume in every respect but its link.
    if (intended ? landed && (intended.linkId === undefined || entry.linkId) : !entry) ledger.set(path, intended);
  }
  ledger.save({ unsure: paths, latest: at, wentBack: ledger.hasGoneBackAt(at), finished: true });
}

async function recoverPath(directory: MountDirectory, path: string, intended: Known | null): Promise<void> {
  const { ledger } = directory;
  const source = directory.locate(path);
  const stats = directory.isRealDirectory(parentPath(path)) ? statsAt(source) : undefined;
  if (!stats) return ledger.set(path, null);
  if (!intended || (!stats.isDirectory() && stampOf(stats) === ledger.get(path)?.stamp)) return;
  // Anything but the bytes that the reload was bringing is the old entry or the user's own work.
  if (!(await hasContent(source, stats, intended))) return;
  if (isDirectory(intended)) return finishDirectory(directory, path, intended);
  if (stats.isFile() && (modeOf(stats) !== intended.mode || mtimeOf(stats) !== intended.mtime)) {
    if (stats.nlink > 1) return;
    applyFileAttributes(source, intended);
  }
  enterAsKept(directory, path, { ...intended, linkId: undefined });
}

/** After a reload that was cut short: what it had put in place or removed is not a local change. */
export async function recoverReload(directory: MountDirectory): Promise<void> {
  const { ledger } = directory;
  if (ledger.intent?.kind !== "reload") return;
  const { updates } = ledger.intent;
  directory.restoreModes();
  for (const [path, intended] of updates.toReversed()) {
    await breathe();
    // A path that cannot be looked at was not written either.
    await recoverPath(directory, path, intended).catch(() => {});
  }
  ledger.save({ unsure: updates.map(([path]) => path), finished: true });
}
