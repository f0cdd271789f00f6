import { sumOf } from "../../core/collections.ts";
import { breathe } from "../../core/node/breathe.ts";
import type { BlockRef } from "../../core/wire/entries.ts";
import type { BlockSender } from "./block-sender.ts";
import { cutAlong, keptAfterAppend, keptAfterRewrite } from "./boundaries.ts";
import { holdsBlock, readRange } from "./local-files.ts";
import { stampOf } from "./local-tree.ts";
import { type Batch, batchesOf, inBuffers, layOut, type Series } from "./pipeline.ts";

export interface FileToSend {
  /** A local path, or the bytes themselves. */
  source: string | Uint8Array;
  size: number;
  /** The `stampOf` the local file when its size was taken. */
  stamp?: string | undefined;
  /** The blocks of the file that this one replaces. Cutting along them lets unchanged ones stay unsent. */
  stored?: BlockRef[] | undefined;
}

export interface SentFile<File> {
  file: File;
  /** For a `put` operation; the volume has them all. Absent if the file could not be read to its `size`. */
  blocks: BlockRef[] | undefined;
  /** The file is no longer as `stamp` says, so the blocks may mix old and new bytes. */
  changed: boolean;
  /** Why the file could not be read, if the system refused. */
  error?: unknown;
}

interface Job<File> extends Omit<SentFile<File>, "blocks"> {
  /** By piece; undefined once a piece could not be read. */
  blocks: BlockRef[][] | undefined;
}

interface Piece<File> {
  job: Job<File>;
  index: number;
  offset: number;
  size: number;
}

async function boundariesOf({ source, size, stored = [] }: FileToSend): Promise<number[]> {
  const sizes = stored.map((block) => block.size);
  const storedSize = sumOf(sizes, Number);
  const tail = stored.at(-1);
  if (!tail || size <= storedSize) return cutAlong(sizes, size);
  const placed = { ...tail, offset: storedSize - tail.size };
  const appended = typeof source !== "string" || (await holdsBlock(source, placed, Buffer.allocUnsafe(tail.size)));
  return cutAlong(appended ? keptAfterAppend(sizes) : keptAfterRewrite(sizes), size);
}

async function piecesOf<File extends FileToSend>(job: Job<File>): Promise<Piece<File>[]> {
  let end = 0;
  return (await boundariesOf(job.file)).map((size, index) => {
    end += size;
    return { job, index, offset: end - size, size };
  });
}

async function readPiece({ job, offset, size }: Piece<FileToSend>, into: Buffer): Promise<Uint8Array | undefined> {
  const { source, stamp } = job.file;
  if (typeof source !== "string") return source.subarray(offset, offset + size);
  if (!job.blocks) return undefined;
  try {
    const { whole, stats } = await readRange(source, offset, into);
    job.changed ||= !whole || (stamp !== undefined && stampOf(stats) !== stamp);
    if (whole) return into;
  } catch (error) {
    job.error = error;
  }
  job.blocks = undefined;
  return undefined;
}

/**
 * Reads, hashes and sends files, all overlapped, and yields each in order once the volume has its blocks.
 * A file that cannot be read is reported and the rest go on. Nothing is committed.
 */
export async function* sendFiles<File extends FileToSend>(
  sender: BlockSender,
  files: Series<File>,
  signal?: AbortSignal,
): AsyncGenerator<SentFile<File>> {
  async function* jobs(): AsyncGenerator<Job<File>> {
    for await (const file of files) yield { file, blocks: [], changed: false };
  }

  async function sendBatch({ pieces, finished }: Batch<Job<File>, Piece<File>>, buffer: Buffer, signal: AbortSignal) {
    const read = new Map<Piece<File>, Uint8Array>();
    for (const [piece, into] of layOut(pieces, buffer)) {
      await breathe();
      signal.throwIfAborted();
      const bytes = await readPiece(piece, into);
      if (bytes) read.set(piece, bytes);
      else sender.tally.add({ bytes: piece.size });
    }
    const blocks = await sender.send([...read.values()], signal);
    for (const [position, { job, index }] of [...read.keys()].entries()) {
      if (job.blocks) job.blocks[index] = blocks[position] ?? [];
    }
    return finished;
  }

  for await (const finished of inBuffers(batchesOf(jobs(), piecesOf), sendBatch, signal)) {
    for (const { file, blocks, changed, error } of finished) yield { file, blocks: blocks?.flat(), changed, error };
  }
}
