import { lstatSync, mkdirSync, readdirSync, renameSync, rmdirSync, type Stats, unlinkSync } from "node:fs";
import { systemCode } from "../../core/errors.ts";
import { breathe } from "../../core/node/breathe.ts";
import { baseName, parentPath } from "../../core/paths.ts";
import type { Entry } from "../../core/wire/entries.ts";
import { applyFileAttributes } from "../transfer/local-files.ts";
import { stampOf } from "../transfer/local-tree.ts";
import { makeSpecial } from "../transfer/local-writer.ts";
import type { MountDirectory } from "./directory.ts";
import { isDirectory, type Known, toKnown } from "./known.ts";
import { modeOf, mtimeOf, statsAt } from "./local.ts";
import type { Step } from "./reload-plan.ts";
import { type MountReloadResult, skip } from "./results.ts";

/** Some disks keep no modes, or coarser times. What they make of them is not a local change. */
export function enterAsKept(directory: MountDirectory, path: string, known: Known): void {
  const stats = lstatSync(directory.locate(path));
  directory.ledger.set(path, { ...known, mode: modeOf(stats), mtime: mtimeOf(stats), stamp: stampOf(stats) });
}

/** Gives a directory its mode and time. */
export function finishDirectory(directory: MountDirectory, path: string, known: Known): void {
  makeSpecial(known, directory.locate(path));
  enterAsKept(directory, path, known);
}

/**
 * Carries out a reload's steps. Each file is replaced by one rename, after a last look that it has no local change,
 * and nothing is written through a symlink. Files whose inode is in `open` are left for a later reload.
 */
export async function placeSteps(
  directory: MountDirectory,
  steps: Step[],
  open: Set<number>,
  result: MountReloadResult,
): Promise<void> {
  const { ledger } = directory;
  const real = new Set([""]);
  const directories = new Map<string, Known>();

  /** A disk that ignores case finds `Data` when asked for `data`, and the next commit would merge the two. */
  function isOtherSpelling(path: string): boolean {
    if (directories.has(path) || ledger.get(path)) return false;
    return !readdirSync(directory.locate(parentPath(path))).includes(baseName(path));
  }

  /** `make` brings back a directory that was removed here while another writer added to it. */
  function reach(path: string, make: boolean): boolean {
    if (real.has(path)) return true;
    if (!reach(parentPath(path), make)) return false;
    const stats = statsAt(directory.locate(path));
    const known = ledger.get(path);
    if (!stats && make && known && isDirectory(known)) {
      mkdirSync(directory.locate(path), known.mode | 0o700);
      directories.set(path, known);
    } else if (!stats?.isDirectory() || isOtherSpelling(path)) return false;
    real.add(path);
    return true;
  }

  async function mayReplace(path: string, stats: Stats): Promise<boolean> {
    const known = ledger.get(path);
    return known !== undefined && !open.has(stats.ino) && directory.isUnchanged(path, stats, known);
  }

  async function clear({ path, entry }: Step): Promise<void> {
    const known = ledger.get(path);
    if (!known || (entry && isDirectory(entry) === isDirectory(known))) return;
    const source = directory.locate(path);
    const stats = reach(parentPath(path), false) ? statsAt(source) : undefined;
    if (stats?.isDirectory() && isDirectory(known)) {
      real.delete(path);
      if (removeIfEmpty(source)) result.removed++;
    } else if (stats) {
      if (!(await mayReplace(path, stats))) return void result.shadowed.push(path);
      unlinkSync(source);
      result.removed++;
    }
    ledger.set(path, null);
  }

  async function place({ path, draft }: Step, entry: Entry): Promise<boolean> {
    const source = directory.locate(path);
    if (!reach(parentPath(path), !ledger.get(path))) return false;
    const stats = statsAt(source);
    if (!stats && ledger.get(path)) return false;
    if (isDirectory(entry)) {
      if (!stats) mkdirSync(source, 0o700);
      else if (!stats.isDirectory() || isOtherSpelling(path)) return false;
      directories.set(path, toKnown(entry));
      return true;
    }
    if (stats && !(await mayReplace(path, stats))) return false;
    if (draft) renameSync(draft, source);
    else applyFileAttributes(source, entry);
    enterAsKept(directory, path, toKnown(entry));
    return true;
  }

  async function attempt(path: string, work: () => unknown): Promise<void> {
    try {
      await breathe();
      await work();
    } catch (error) {
      result.skipped.push(skip(path, error));
    }
  }

  for (const step of steps.toReversed()) if (ledger.get(step.path)) await attempt(step.path, () => clear(step));
  for (const step of steps) {
    const { path, entry } = step;
    if (!entry) continue;
    await attempt(path, async () => ((await place(step, entry)) ? result.written++ : result.shadowed.push(path)));
  }
  directory.restoreModes();
  for (const [path, known] of [...directories].reverse()) {
    await attempt(path, () => finishDirectory(directory, path, known));
  }
}

/** A directory that holds local files stays, and becomes a local change itself. */
function removeIfEmpty(path: string): boolean {
  try {
    rmdirSync(path);
    return true;
  } catch (error) {
    if (["ENOTEMPTY", "EEXIST"].includes(systemCode(error) ?? "")) return false;
    throw error;
  }
}
