import { lstatSync } from "node:fs";
import { parentPath } from "../../core/paths.ts";
import { removeDraft } from "../transfer/drafts.ts";
import { Tally, type TransferOptions } from "../transfer/progress.ts";
import { buildDrafts, draftsFolderOf } from "./build-drafts.ts";
import type { MountDirectory } from "./directory.ts";
import { toKnown } from "./known.ts";
import type { Update } from "./ledger.ts";
import { flush, outwaitTick } from "./local.ts";
import { openFilesIn, volumeBusy } from "./open-files.ts";
import { placeSteps } from "./place.ts";
import { recoverCommit, recoverReload } from "./recover.ts";
import { planReload } from "./reload-plan.ts";
import type { Remote } from "./remote.ts";
import type { MountReloadResult } from "./results.ts";

export interface ReloadOptions extends TransferOptions {
  /** Leaves open files as they are instead of failing, so that a mount can resume under a running job. */
  aroundOpenFiles?: boolean;
}

/** Brings a mount to the head: first every byte is fetched, then the intent is written, and then names change. */
export async function reload(
  directory: MountDirectory,
  remote: Remote,
  options: ReloadOptions,
): Promise<MountReloadResult> {
  const { ledger } = directory;
  const { aroundOpenFiles, signal } = options;
  async function openInodes(): Promise<Set<number>> {
    const open = await openFilesIn(directory.path);
    if (open[0] && !aroundOpenFiles) throw volumeBusy(open[0], open);
    return new Set(open.map(({ inode }) => inode));
  }

  directory.checkPresent();
  if (!aroundOpenFiles) await openInodes();
  await recoverReload(directory);
  await recoverCommit(ledger, remote, signal);
  const changes = await remote.changesFor(ledger, signal);
  const { commit } = changes;
  const result: MountReloadResult = {
    path: directory.path,
    commit,
    written: 0,
    removed: 0,
    bytesTransferred: 0,
    shadowed: [],
    skipped: [],
  };
  const tally = new Tally(options.onProgress);
  try {
    if (changes.entries.size > 0) directory.restoreModes();
    const steps = await planReload(directory, changes, result);
    if (steps.length > 0) {
      await buildDrafts(directory, remote.api, steps, { at: commit, tally, signal });
      const open = await openInodes();
      signal?.throwIfAborted();
      directory.checkPresent();
      const updates = steps.map(({ path, entry }): Update => [path, entry && toKnown(entry)]);
      ledger.save({ intend: { kind: "reload", updates } });
      const parents = [...new Set<string>(steps.map(({ path }) => parentPath(path)))];
      directory.lendModes(parents, (mode) => mode | 0o700);
      await placeSteps(directory, steps, open, result);
      const changed = parents.concat(steps.flatMap(({ path, inPlace }) => (inPlace ? [path] : [])));
      const sources = changed.map((path) => directory.locate(path));
      await flush(sources, directory.path);
      await outwaitTick(Date.now(), lstatSync(directory.path).ctimeMs);
    }
    const unsure = new Set([...result.shadowed, ...result.skipped.map(({ path }) => path)]);
    if (changes.wentBack) for (const path of changes.entries.keys()) unsure.add(path);
    const sure = [...ledger.unsure].filter((path) => !unsure.has(path));
    ledger.save({ unsure: [...unsure], sure, base: commit, latest: commit, wentBack: false, finished: true });
    removeDraft(draftsFolderOf(directory));
  } finally {
    directory.protect();
  }
  return { ...result, shadowed: [...new Set(result.shadowed)], bytesTransferred: tally.progress.bytesTransferred };
}
