import { closeSync, constants, fchmodSync, fstatSync, futimesSync, openSync, type Stats } from "node:fs";
import { open } from "node:fs/promises";
import { KiB } from "../../core/limits.ts";
import { withShared } from "../../core/node/block-buffers.ts";
import { readAt, readAtSync } from "../../core/node/file-ranges.ts";
import { sha256 } from "../../core/node/sha256.ts";
import type { BlockRef, Entry } from "../../core/wire/entries.ts";
import { inBuffers } from "./pipeline.ts";

/** Up to this size, a blocking call is quicker than a trip to the thread pool. */
export const SMALL_BYTES = 256 * KiB;

// The path may have become a symlink or a FIFO since it was looked at.
const READ = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

/** Fills `into` from `offset` of a file. `stats` are taken afterwards, so they show a write made meanwhile. */
export async function readRange(path: string, offset: number, into: Buffer): Promise<{ whole: boolean; stats: Stats }> {
  const handle = into.length > SMALL_BYTES ? await open(path, READ) : undefined;
  const descriptor = handle?.fd ?? openSync(path, READ);
  try {
    const filled = handle ? await readAt(handle, offset, into) : readAtSync(descriptor, offset, into);
    return { whole: filled === into.length, stats: fstatSync(descriptor) };
  } finally {
    if (handle) await handle.close();
    else closeSync(descriptor);
  }
}

export interface PlacedBlock extends BlockRef {
  offset: number;
}

export function placeBlocks(blocks: BlockRef[]): PlacedBlock[] {
  let end = 0;
  return blocks.map(({ hash, size }) => {
    end += size;
    return { hash, size, offset: end - size };
  });
}

/** Whether a local file has this block at its offset. If so, `into` holds it. An unreadable file has none. */
export async function holdsBlock(path: string, block: PlacedBlock, into: Buffer): Promise<boolean> {
  const read = await readRange(path, block.offset, into).catch(() => undefined);
  return read?.whole === true && (await sha256(into)) === block.hash;
}

/** Whether a local file has all these blocks. */
export async function holdsBlocks(path: string, blocks: PlacedBlock[], signal?: AbortSignal): Promise<boolean> {
  const holds = (block: PlacedBlock, buffer: Buffer) => holdsBlock(path, block, buffer);
  const [first, second] = blocks;
  if (first && !second) return withShared(first.size, (buffer) => holds(first, buffer));
  for await (const held of inBuffers(blocks, holds, signal)) if (!held) return false;
  return true;
}

/** An entry's `mtime` for `utimes`, which would take a negative number for "now" and cuts to the microsecond. */
export function localTime(mtime: number): string {
  return String(mtime + Math.sign(mtime) * 5e-7);
}

/** Gives an open file an entry's mode and time. Set-id bits are dropped, because the owner is not kept. */
export function setFileAttributes(descriptor: number, { mode, mtime }: Pick<Entry, "mode" | "mtime">): void {
  fchmodSync(descriptor, mode & 0o1777);
  futimesSync(descriptor, localTime(mtime), localTime(mtime));
}

export function applyFileAttributes(path: string, entry: Pick<Entry, "mode" | "mtime">): void {
  const descriptor = openSync(path, READ);
  try {
    setFileAttributes(descriptor, entry);
  } finally {
    closeSync(descriptor);
  }
}
