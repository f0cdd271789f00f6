import { lstatSync } from "node:fs";
import { PreconditionFailedError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import type { BlockRef } from "../../core/wire/entries.ts";
import type { BlockSender } from "../transfer/block-sender.ts";
import { holdsBlocks, placeBlocks } from "../transfer/local-files.ts";
import { describeLocal } from "../transfer/local-tree.ts";
import type { SkippedPath } from "../transfer/progress.ts";
import { sendFiles } from "../transfer/send-files.ts";
import { changeTimeIn, inodeIn, type Known } from "./known.ts";
import { isGone, outwaitTick, statsAt } from "./local.ts";
import { skip } from "./results.ts";
import type { Removed, Written } from "./scan.ts";

/** A file whose blocks the volume has. Its stamp is from before it was read, so a later write leaves it due. */
export interface Sent {
  file: Written;
  blocks: BlockRef[];
  /** It grew while it was read, so the blocks are its beginning. */
  grew?: boolean;
}

interface SendOptions {
  sender: BlockSender;
  /** Where a renamed file's blocks are found. */
  removed: Removed[];
  /** Reads even the files whose blocks are known, because the volume turned out to lack some. */
  readAll: boolean;
  /** How often to read a file that keeps changing. */
  reads: number;
  signal?: AbortSignal | undefined;
}

/** Whether a file is the known one with more at its end, as far as its first and last blocks tell. */
export async function isAppended({ source, size, known }: Written): Promise<boolean> {
  if (known?.type !== "file" || size <= known.size) return false;
  const blocks = placeBlocks(known.blocks ?? []);
  return holdsBlocks(source, [...blocks.slice(0, 1), ...blocks.slice(1).slice(-1)]);
}

/** Gets the files' blocks into the volume. A file that is neither sent nor skipped has gone meanwhile. */
export async function sendChanges(files: Written[], options: SendOptions) {
  const { sender, readAll, reads, signal } = options;
  const sent = new Map<string, Sent>();
  const skipped: SkippedPath[] = [];
  const formerly = new Map<number, Known>(options.removed.map(({ known }) => [inodeIn(known.stamp), known]));

  let due: (Written & { stored: BlockRef[] | undefined })[] = [];
  for (const file of files) {
    const known = formerly.get(inodeIn(file.stamp)) ?? file.known;
    // The files in a renamed directory keep their stamps.
    const isKnown = !readAll && known?.stamp === file.stamp && !known.recheck;
    if (isKnown) sent.set(file.path, { file, blocks: known.blocks ?? [] });
    else due.push({ ...file, stored: (known?.mtime === file.mtime ? known : file.known)?.blocks });
  }

  for (let read = 1; due.length > 0; read++) {
    await outwaitTick(due.reduce((latest, { stamp }) => Math.max(latest, changeTimeIn(stamp)), 0));
    const again: typeof due = [];
    for await (const { file, blocks, changed, error } of sendFiles(sender, due, signal)) {
      try {
        if (error) throw error;
        // An empty file is never opened, so nothing has looked at it since the scan.
        const grew = changed || (file.size === 0 && lstatSync(file.source).size > 0);
        // A log is always growing, so reading it again would not help.
        const takesBeginning = grew && (read === reads || !file.known || (await isAppended(file)));
        if (blocks && (!grew || (takesBeginning && (await holdsBlocks(file.source, placeBlocks(blocks)))))) {
          sent.set(file.path, { file, blocks, grew });
          continue;
        }
        if (read === reads) throw new PreconditionFailedError(`${quoted(file.path)} kept changing while it was read.`);
        const stats = statsAt(file.source);
        if (stats?.isFile()) again.push({ ...file, ...describeLocal(file.source, file.path, stats) });
      } catch (failure) {
        if (!isGone(failure)) skipped.push(skip(file.path, failure));
      }
    }
    due = again;
  }
  return { sent, skipped };
}
