import type { VolumeClient } from "../../client/volume-client.ts";
import { InvalidArgumentError, IsADirectoryError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { borrowShared, returnBuffer } from "../../core/node/block-buffers.ts";
import type { BlockRef } from "../../core/wire/entries.ts";
import { fetchBlocks } from "./fetch-blocks.ts";
import { type Batch, batchesOf, inOrder, layOut } from "./pipeline.ts";
import { Tally, type TransferOptions } from "./progress.ts";

export interface ReadOptions extends TransferOptions {
  /** A retained commit to read; the head by default. */
  at?: number | undefined;
}

/** A file's bytes as of one commit, in verified chunks. With `borrow`, a chunk is valid only until the next. */
export async function* readFile(
  volume: VolumeClient,
  path: string,
  { at, signal, onProgress, borrow }: ReadOptions & { borrow?: boolean },
): AsyncGenerator<Uint8Array> {
  const { entry, commit } = await volume.stat(path, { at, blocks: true }, { signal });
  const facts = { path: entry.path };
  if (entry.type === "directory") throw new IsADirectoryError(`${quoted(entry.path || "/")} is a directory.`, facts);
  if (entry.type !== "file") {
    const kind = entry.target === undefined ? entry.type : `symlink to ${quoted(entry.target)}`;
    throw new InvalidArgumentError(`${quoted(entry.path)} is a ${kind}, which has no bytes to read.`, facts);
  }

  const tally = new Tally(onProgress);
  const held = new Set<Buffer>();
  async function fetchBatch({ pieces, size }: Batch<unknown, BlockRef>, signal: AbortSignal) {
    const bytes = borrowShared(size);
    held.add(bytes);
    const wanted = layOut(pieces, bytes).map(([{ hash }, into]) => ({ hash, into, path: entry.path }));
    await fetchBlocks(volume, wanted, { at: commit, tally, signal });
    return bytes;
  }

  tally.add({ totalFiles: 1, totalBytes: entry.size });
  try {
    const batches = batchesOf(entry.size > 0 ? [entry] : [], ({ blocks = [] }) => blocks);
    for await (const bytes of inOrder(batches, fetchBatch, signal)) {
      yield borrow ? bytes : Buffer.allocUnsafeSlow(bytes.length).fill(bytes);
      held.delete(bytes);
      returnBuffer(bytes);
    }
  } finally {
    held.forEach(returnBuffer);
  }
  tally.add({ files: 1 });
}
