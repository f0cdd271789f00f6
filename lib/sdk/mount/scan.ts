import { lstatSync, readdirSync, type Stats } from "node:fs";
import { InvalidNameError, LimitExceededError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { LIMITS } from "../../core/limits.ts";
import { breathe } from "../../core/node/breathe.ts";
import { joinPath, parentPath } from "../../core/paths.ts";
import { describeLocal, isGarbled, type LocalEntry } from "../transfer/local-tree.ts";
import type { SkippedPath } from "../transfer/progress.ts";
import { looksUnchanged, type MountDirectory } from "./directory.ts";
import { isDirectory, type Known } from "./known.ts";
import { isGone, statsAt } from "./local.ts";
import { skip } from "./results.ts";
import type { Watches } from "./watches.ts";

export interface Written extends LocalEntry {
  /** What it replaces. */
  known: Known | undefined;
}

export interface Removed {
  path: string;
  known: Known;
}

export interface Scan {
  /** Each directory before its contents. */
  written: Written[];
  /** Each directory after its contents. */
  removed: Removed[];
  skipped: SkippedPath[];
  /** Files with hard links that did not change themselves. */
  linked: Written[];
}

interface ScanOptions {
  /** Passes over the directories that these know to be quiet. */
  watches?: Watches | undefined;
  /** Lists the files that were open for writing at their last commit as written, without reading them. */
  recheck?: boolean | undefined;
  signal?: AbortSignal | undefined;
}

/** Compares a mount's directory with its ledger. What cannot be read is skipped, and never taken for removed. */
export async function scanChanges(directory: MountDirectory, options: ScanOptions = {}): Promise<Scan> {
  const { watches, recheck, signal } = options;
  const { ledger } = directory;
  const lent = new Set(ledger.lent.map(([path]) => path));
  const scan: Scan = { written: [], removed: [], skipped: [], linked: [] };

  function remove(path: string, known: Known): void {
    for (const [name, child] of ledger.childrenOf(path)) remove(joinPath(path, name), child);
    scan.removed.push({ path, known });
    watches?.stir(parentPath(path));
  }

  function write(path: string, stats: Stats, known: Known | undefined): void {
    const entry = describeLocal(directory.locate(path), path, stats);
    if (entry.size > LIMITS.fileBytes) throw new LimitExceededError("A file in a volume must be under 1 TiB.");
    const replacesKind = known && isDirectory(known) !== stats.isDirectory();
    if (replacesKind) remove(path, known);
    scan.written.push({ ...entry, known: replacesKind ? undefined : known });
    watches?.stir(parentPath(path));
  }

  function namesToVisit(path: string): Set<string> {
    const source = directory.locate(path);
    const known = ledger.childrenOf(path);
    const names = new Set(readdirSync(source));
    // A listing can miss a name that is being replaced just then.
    if ([...known.keys()].some((name) => !names.has(name))) for (const name of readdirSync(source)) names.add(name);
    for (const [name, child] of known) if (!names.has(name)) remove(joinPath(path, name), child);
    if (path === "") names.delete(directory.draftsName);
    return names;
  }

  async function visit(parent: string, { ino }: Stats): Promise<void> {
    const source = directory.locate(parent);
    const children = ledger.childrenOf(parent);
    const quiet = watches?.quiet(parent, ino);
    const subdirectories = quiet ? undefined : watches?.start(parent, source, ino);
    for (const name of quiet ?? namesToVisit(parent)) {
      const pause = breathe();
      if (pause) await pause.then(() => signal?.throwIfAborted());
      const path = joinPath(parent, name);
      const known = children.get(name);
      try {
        if (!known && isGarbled(source, name)) throw new InvalidNameError(`The name of ${quoted(path)} is not UTF-8.`);
        const stats = statsAt(`${source}/${name}`);
        if (!stats) {
          if (known) remove(path, known);
          continue;
        }
        const isUnchanged =
          known &&
          !(recheck && known.recheck) &&
          (lent.has(path) || (looksUnchanged(stats, known) ?? (await directory.isUnchanged(path, stats, known))));
        if (!isUnchanged) write(path, stats, known);
        else if (stats.nlink > 1 && stats.isFile()) {
          scan.linked.push({ ...describeLocal(`${source}/${name}`, path, stats), known });
        }
        if (!stats.isDirectory()) continue;
        subdirectories?.push(name);
        await visit(path, stats);
      } catch (error) {
        signal?.throwIfAborted();
        watches?.stir(path);
        if (!isGone(error)) scan.skipped.push(skip(path, error));
      }
    }
  }

  directory.checkPresent();
  try {
    await visit("", lstatSync(directory.path));
  } catch (error) {
    // Directories that were only partly read are not quiet.
    watches?.clear();
    throw error;
  } finally {
    directory.checkPresent();
  }
  return scan;
}
