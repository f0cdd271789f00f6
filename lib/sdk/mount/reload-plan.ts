import type { Stats } from "node:fs";
import { breathe } from "../../core/node/breathe.ts";
import type { Entry } from "../../core/wire/entries.ts";
import type { MountDirectory } from "./directory.ts";
import { isDirectory, type Known, sameContent, toKnown } from "./known.ts";
import { modeOf, statsAt } from "./local.ts";
import type { RemoteChanges } from "./remote.ts";
import { type MountReloadResult, skip } from "./results.ts";

/** One path that a reload changes on the disk. */
export interface Step {
  path: string;
  /** Null to remove what is there. */
  entry: Entry | null;
  /** The file has the right bytes already, and only its mode or time changes. */
  inPlace?: boolean;
  /** The file becomes a hard link to this other one. */
  linkTo?: Step;
  /** Where the entry was built. */
  draft?: string;
}

/** An entry as the mount shows it. Set-id bits go, because the owner is not kept. */
function shown(entry: Entry, writeProtected: boolean): Entry {
  const mode = entry.type === "file" ? entry.mode & (writeProtected ? 0o1555 : 0o1777) : entry.mode;
  return mode === entry.mode ? entry : { ...entry, mode };
}

function isAsKnown(entry: Entry, known: Known): boolean {
  if (!sameContent(entry, known)) return false;
  if (entry.type === "file") {
    return entry.mode === (known.mode & 0o1777) && entry.mtime === known.mtime && entry.linkId === known.linkId;
  }
  return entry.type === "symlink" ? entry.mtime === known.mtime : entry.mode === known.mode;
}

/** The steps that bring the directory to a commit, each directory before its contents. Local changes get none. */
export async function planReload(
  directory: MountDirectory,
  { entries, wentBack }: RemoteChanges,
  { shadowed, skipped }: MountReloadResult,
): Promise<Step[]> {
  const { ledger, header } = directory;
  const steps: Step[] = [];
  /** By `linkId`, the file that the group's others link to. */
  const firstLinks = new Map<string, { step: Step; inode?: number }>();

  async function unchangedStats(path: string, known: Known): Promise<Stats | undefined> {
    const stats = statsAt(directory.locate(path));
    // A directory's time never stands in the way.
    if (stats?.isDirectory()) return isDirectory(known) && modeOf(stats) === known.mode ? stats : undefined;
    return stats && (await directory.isUnchanged(path, stats, known)) ? stats : undefined;
  }

  function planFile(step: Step, entry: Entry, known: Known | undefined, stats: Stats | undefined): void {
    const first = firstLinks.get(entry.linkId ?? "");
    const keepsLinks = entry.linkId
      ? (!known?.linkId || known.linkId === entry.linkId) && (!first || first.inode === stats?.ino)
      : stats?.nlink === 1;
    step.inPlace = known && sameContent(entry, known) && keepsLinks;
    if (first && !step.inPlace) step.linkTo = first.step;
    if (entry.linkId && !first) firstLinks.set(entry.linkId, { step, ...(step.inPlace && { inode: stats?.ino }) });
  }

  async function planPath(path: string, entry: Entry | null): Promise<void> {
    const known = ledger.get(path);
    if (entry && known ? isAsKnown(entry, known) : !known && (!entry || entry.type === "socket")) return;
    // This directory may hold the only copy of what the server lost, so that becomes a local change.
    if (known && wentBack) return ledger.set(path, null);
    const stats = known && (await unchangedStats(path, known));
    if (known && !stats) {
      const isRemoved = !statsAt(directory.locate(path));
      if (entry || !isRemoved) shadowed.push(path);
      if (!entry) ledger.set(path, null);
      // The removal now applies to this version, which the mount has been told of.
      else if (isRemoved && entry.type === known.type) ledger.set(path, toKnown(entry));
      return;
    }
    // A socket means nothing without its program.
    const step: Step = { path, entry: entry?.type === "socket" ? null : entry };
    if (entry?.type === "file") planFile(step, entry, known, stats);
    const learnsOnlyLink = step.inPlace && entry && known && isAsKnown(entry, { ...known, linkId: entry.linkId });
    if (learnsOnlyLink) ledger.set(path, { ...known, linkId: entry.linkId });
    else steps.push(step);
  }

  const wanted = new Map<string, Entry | null>();
  for (const [path, entry] of entries) wanted.set(path, entry && shown(entry, header.writeProtected));
  const linkIds = new Set([...wanted.values()].flatMap((entry) => entry?.linkId ?? []));
  for (const [path, known] of linkIds.size > 0 ? ledger.entries() : []) {
    const entry = wanted.get(path);
    const stays = entry === undefined || (entry !== null && isAsKnown(entry, known));
    if (!stays || !known.linkId || !linkIds.has(known.linkId) || firstLinks.has(known.linkId)) continue;
    const stats = await unchangedStats(path, known).catch(() => undefined);
    if (stats) firstLinks.set(known.linkId, { step: { path, entry: null }, inode: stats.ino });
  }
  for (const path of [...wanted.keys()].sort()) {
    await breathe();
    await planPath(path, wanted.get(path) ?? null).catch((error) => skipped.push(skip(path, error)));
  }
  return steps;
}
