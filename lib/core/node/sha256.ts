import { hash } from "node:crypto";
import { sumOf } from "../collections.ts";
import { MiB } from "../limits.ts";
import { WORTH_SHARING } from "./block-buffers.ts";
import { createHasher, type HashJob, quietestThread } from "./hash-threads.ts";

// Hashing is most of a transfer's work. Threads read memory from `borrowShared` in place, where `crypto.subtle` would
// hash a copy, and they leave this thread free to keep the sockets full.

/** Starting a thread takes about as long as hashing this much, so a short transfer starts none. */
const BYTES_BEFORE_THREADS = 16 * MiB;

const hashHere = createHasher();
let bytesSeen = 0;
let seriesCount = 0;

/** Hashes blocks that follow each other, and whose bytes may come a part at a time. */
export class BlockHashes {
  readonly #series = seriesCount++;
  /** Whichever has the start of an unfinished block. */
  #hasher: ((job: HashJob) => string[] | Promise<string[]>) | undefined;

  /**
   * The hashes of the blocks that these parts end: all but the last, if that is `unfinished` and so goes on in the
   * next call. The parts lie in one buffer, which must not change until the answer.
   */
  async add(parts: Uint8Array[], { unfinished = false } = {}): Promise<string[]> {
    const size = sumOf(parts, ({ length }) => length);
    const buffer = parts[0]?.buffer ?? new ArrayBuffer(0);
    const canTravel = size >= WORTH_SHARING && buffer instanceof SharedArrayBuffer;
    if (canTravel) bytesSeen += size;
    const worthThread = canTravel && bytesSeen > BYTES_BEFORE_THREADS;
    const hasher = this.#hasher ?? (worthThread ? quietestThread()?.run : undefined) ?? hashHere;
    this.#hasher = unfinished ? hasher : undefined;
    return hasher({
      series: this.#series,
      buffer,
      parts: parts.map(({ byteOffset, length }) => [byteOffset, length]),
      unfinished,
    });
  }

  /** Forgets a block that will never be finished. */
  close(): void {
    if (this.#hasher) this.add([]).catch(() => {});
  }
}

async function hashCopy(bytes: Uint8Array): Promise<string> {
  if (bytes.length < WORTH_SHARING || bytes.buffer instanceof SharedArrayBuffer) return hash("sha256", bytes);
  return Buffer.from(await crypto.subtle.digest("SHA-256", bytes as Uint8Array<ArrayBuffer>)).toString("hex");
}

/** The hashes of whole blocks, which must not change meanwhile. */
export function sha256Each(blocks: Uint8Array[]): Promise<string[]> {
  const memory = blocks[0]?.buffer;
  const shared = memory instanceof SharedArrayBuffer && blocks.every(({ buffer }) => buffer === memory);
  return shared ? new BlockHashes().add(blocks) : Promise.all(blocks.map(hashCopy));
}

export async function sha256(bytes: Uint8Array): Promise<string> {
  return (await sha256Each([bytes]))[0] as string;
}
