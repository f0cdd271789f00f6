import { KiB } from "../limits.ts";
import { borrowShared, returnBuffer } from "./block-buffers.ts";

/** Reads a stream in lengths of the reader's choosing. It is done with each chunk before it asks for the next. */
export class ByteReader {
  readonly #chunks: AsyncIterator<Uint8Array>;
  #chunk: Uint8Array = new Uint8Array();
  #offset = 0;
  #ended = false;

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  async hasMore(): Promise<boolean> {
    while (this.#offset === this.#chunk.length && !this.#ended) {
      const next = await this.#chunks.next();
      [this.#chunk, this.#offset, this.#ended] = next.done ? [new Uint8Array(), 0, true] : [next.value, 0, false];
    }
    return !this.#ended;
  }

  /** The part of `into` that was filled: all, unless the stream ends first. */
  async read(into: Buffer): Promise<Buffer> {
    let filled = 0;
    while (filled < into.length && (this.#offset < this.#chunk.length || (await this.hasMore()))) {
      const part = this.#chunk.subarray(this.#offset, this.#offset + into.length - filled);
      // Unlike `set`, this copies into shared memory at full speed.
      into.fill(part, filled, filled + part.length);
      filled += part.length;
      this.#offset += part.length;
    }
    return filled === into.length ? into : into.subarray(0, filled);
  }

  /** The same, into memory from `borrowShared`. */
  async readShared(length: number): Promise<Buffer> {
    const into = borrowShared(length);
    return this.read(into).catch((error) => {
      returnBuffer(into);
      throw error;
    });
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }
}

const WORTH_FREEING = 32 * KiB;
let nowhere: MessagePort | undefined;

/**
 * Frees a chunk that Node's HTTP parser made, which is empty afterwards. Left to the collector, such chunks cost more
 * than receiving them did: each takes fresh pages, and every 64 MiB of them start a collection of the whole heap.
 */
export function freeChunk({ buffer, length }: Uint8Array): void {
  if (length < WORTH_FREEING || length !== buffer.byteLength) return;
  if (!nowhere) {
    nowhere = new MessageChannel().port1;
    nowhere.close();
  }
  // Node 20 has no `ArrayBuffer.prototype.transfer`. What is handed to a closed port is dropped.
  nowhere.postMessage(null, [buffer as ArrayBuffer]);
}
