import { InvalidArgumentError } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import type { BlockRef } from "../../core/wire/entries.ts";
import type { BlockSender } from "./block-sender.ts";
import { keptAfterRewrite } from "./boundaries.ts";
import { inOrder, laneBuffers } from "./pipeline.ts";

/** A Node stream, a web stream, or any other source of chunks. Text is written as UTF-8. */
export type ByteStream = AsyncIterable<Uint8Array | string>;

/** A stream may stay silent for ever, so waiting for it has to end on abort too. */
async function* chunksOf(stream: ByteStream, signal: AbortSignal | undefined): AsyncGenerator<Uint8Array> {
  const chunks = stream[Symbol.asyncIterator]();
  let giveUp: (reason: unknown) => void = () => {};
  const abort = () => giveUp(signal?.reason);
  signal?.addEventListener("abort", abort);
  try {
    for (;;) {
      signal?.throwIfAborted();
      const { done, value } = await new Promise<IteratorResult<unknown>>((resolve, reject) => {
        giveUp = reject;
        chunks.next().then(resolve, reject);
      });
      if (done) return;
      if (typeof value === "string") yield Buffer.from(value);
      else if (value instanceof Uint8Array) yield value;
      else throw new InvalidArgumentError("A stream to upload must give bytes or text.");
    }
  } finally {
    signal?.removeEventListener("abort", abort);
    chunks.return?.().catch(() => {});
  }
}

async function* cut(chunks: AsyncIterable<Uint8Array>, kept: number[]): AsyncGenerator<Buffer> {
  const buffer = laneBuffers();
  let count = 0;
  let piece: Buffer | undefined;
  let filled = 0;
  for await (let chunk of chunks) {
    while (chunk.length > 0) {
      piece ??= buffer(kept[count++] ?? LIMITS.blockBytes);
      const taken = chunk.subarray(0, piece.length - filled);
      piece.set(taken, filled);
      filled += taken.length;
      chunk = chunk.subarray(taken.length);
      if (filled < piece.length) break;
      yield piece;
      [piece, filled] = [undefined, 0];
    }
  }
  if (piece) yield piece.subarray(0, filled);
}

interface StreamOptions {
  stored?: BlockRef[] | undefined;
  signal?: AbortSignal | undefined;
  /** Awaited before each further block is sent, with its size. */
  admit: (size: number) => Promise<void>;
}

/** Sends a stream of unknown length and answers with its blocks. */
export async function sendStream(sender: BlockSender, stream: ByteStream, options: StreamOptions): Promise<BlockRef[]> {
  const { stored = [], signal, admit } = options;
  async function* admitted() {
    for await (const piece of cut(chunksOf(stream, signal), keptAfterRewrite(stored.map(({ size }) => size)))) {
      await admit(piece.length);
      yield piece;
    }
  }
  const blocks: BlockRef[] = [];
  for await (const sent of inOrder(admitted(), (piece, signal) => sender.send([piece], signal), signal)) {
    blocks.push(...sent.flat());
  }
  return blocks;
}
