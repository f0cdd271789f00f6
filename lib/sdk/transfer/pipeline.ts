import { LIMITS } from "../../core/limits.ts";
import { withShared } from "../../core/node/block-buffers.ts";

/** How many batches are read, hashed or on the wire at once. Each holds up to one block's worth of memory. */
const LANES = 4;
const BATCH_ITEMS = 1000;

export type Series<Item> = Iterable<Item> | AsyncIterable<Item>;

/**
 * Works on several items at once and yields the results in order. The next item is taken only while a result is
 * awaited, so the source and the reader never run at the same time. Nothing is still running once this has ended.
 */
export async function* inOrder<Item, Result>(
  items: Series<Item>,
  work: (item: Item, signal: AbortSignal) => Promise<Result>,
  signal?: AbortSignal,
): AsyncGenerator<Result> {
  const controller = new AbortController();
  const abort = () => controller.abort(signal?.reason);
  const running: Promise<Result>[] = [];
  signal?.throwIfAborted();
  signal?.addEventListener("abort", abort);
  try {
    for await (const item of items) {
      controller.signal.throwIfAborted();
      const result = work(item, controller.signal);
      result.catch((error) => controller.abort(error));
      running.push(result);
      if (running.length === LANES) yield await (running.shift() as Promise<Result>);
    }
    for (let next = running.shift(); next; next = running.shift()) yield await next;
  } finally {
    signal?.removeEventListener("abort", abort);
    controller.abort();
    await Promise.allSettled(running);
  }
}

/** The same, where each item's work needs memory of the item's size until it ends. */
export function inBuffers<Item extends { size: number }, Result>(
  items: Series<Item>,
  work: (item: Item, buffer: Buffer, signal: AbortSignal) => Promise<Result>,
  signal?: AbortSignal,
): AsyncGenerator<Result> {
  return inOrder(items, (item, signal) => withShared(item.size, (buffer) => work(item, buffer, signal)), signal);
}

export interface Batch<Job, Piece> {
  pieces: Piece[];
  size: number;
  /** The jobs that have no piece in a later batch. */
  finished: Job[];
}

/** Packs the jobs' pieces into batches of one request each: one whole block, or many small files. */
export async function* batchesOf<Job, Piece extends { size: number }>(
  jobs: Series<Job>,
  piecesOf: (job: Job) => Piece[] | Promise<Piece[]>,
): AsyncGenerator<Batch<Job, Piece>> {
  let batch: Batch<Job, Piece> = { pieces: [], size: 0, finished: [] };
  const take = () => {
    const full = batch;
    batch = { pieces: [], size: 0, finished: [] };
    return full;
  };
  for await (const job of jobs) {
    for (const piece of await piecesOf(job)) {
      if (batch.size + piece.size > LIMITS.blockBytes || batch.pieces.length === BATCH_ITEMS) yield take();
      batch.pieces.push(piece);
      batch.size += piece.size;
    }
    if (batch.finished.push(job) === BATCH_ITEMS) yield take();
  }
  if (batch.finished.length > 0) yield batch;
}

/** Each piece with its own stretch of `buffer`, end to end. */
export function layOut<Piece extends { size: number }>(pieces: Piece[], buffer: Buffer): [Piece, Buffer][] {
  let end = 0;
  return pieces.map((piece) => {
    end += piece.size;
    return [piece, buffer.subarray(end - piece.size, end)];
  });
}

/** For pages that are gone through twice. A few are remembered; more are fetched again, so memory stays bounded. */
export function replayable<Item>(pages: () => AsyncIterable<Item[]>, mostKept = 20_000): () => AsyncIterable<Item[]> {
  let remembered: Item[][] | undefined;
  return async function* () {
    if (remembered) return yield* remembered;
    let kept: Item[][] | undefined = [];
    let count = 0;
    for await (const page of pages()) {
      count += page.length;
      if (count > mostKept) kept = undefined;
      kept?.push(page);
      yield page;
    }
    remembered = kept;
  };
}
