import { collect } from "../../core/collections.ts";
import { InvalidArgumentError } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { returnBuffer } from "../../core/node/block-buffers.ts";
import { ByteReader } from "../../core/node/byte-reader.ts";
import type { BlockRef } from "../../core/wire/entries.ts";
import type { BlockSender } from "./block-sender.ts";
import { keptAfterRewrite } from "./boundaries.ts";
import { inOrder } from "./pipeline.ts";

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

interface StreamOptions {
  stored?: BlockRef[] | undefined;
  signal?: AbortSignal | undefined;
  /** Awaited before each further block is sent, with its size. */
  admit: (size: number) => Promise<void>;
}

/** Sends a stream of unknown length and answers with its blocks. */
export async function sendStream(sender: BlockSender, stream: ByteStream, options: StreamOptions): Promise<BlockRef[]> {
  const { stored = [], signal, admit } = options;
  const reader = new ByteReader(chunksOf(stream, signal));
  const kept = keptAfterRewrite(stored.map(({ size }) => size));
  const held = new Set<Buffer>();
  async function* admitted() {
    for (let count = 0; await reader.hasMore(); count++) {
      const piece = await reader.readShared(kept[count] ?? LIMITS.blockBytes);
      held.add(piece);
      await admit(piece.length);
      yield piece;
    }
  }
  async function send(piece: Buffer, signal: AbortSignal) {
    const sent = await sender.send([piece], signal);
    held.delete(piece);
    returnBuffer(piece);
    return sent.flat();
  }
  try {
    return (await collect(inOrder(admitted(), send, signal))).flat();
  } finally {
    held.forEach(returnBuffer);
    await reader.close();
  }
}
