import { closeSync, openSync } from "node:fs";
import { open } from "node:fs/promises";
import { KiB } from "../../core/limits.ts";
import { borrowBuffer } from "../../core/node/block-buffers.ts";
import { readAt, readAtSync } from "../../core/node/file-ranges.ts";

const SMALL_BYTES = 64 * KiB;
/** In each period, the event loop waits for the disk at most about this long. */
const BLOCKING = { milliseconds: 2, period: 10 };

/** Reads ranges of files. Small ones block, at a tenth of the cost of the thread pool, for as long as the disk is quick. */
export class RangeReader {
  #periodStart = 0;
  #blockedFor = 0;
  /** Kept to the end of one turn of the event loop, since small files that are read together tend to share a pack. */
  #open: { path: string; descriptor: number } | undefined;

  /** Fewer bytes if the file ends early. */
  async read(path: string, offset: number, length: number): Promise<Buffer> {
    const bytes = borrowBuffer(length);
    const start = performance.now();
    // After one slow read the next ones stay off the event loop for that much longer.
    if (start - this.#periodStart > BLOCKING.period * Math.max(1, this.#blockedFor / BLOCKING.milliseconds)) {
      [this.#periodStart, this.#blockedFor] = [start, 0];
    }
    if (length > SMALL_BYTES || this.#blockedFor > BLOCKING.milliseconds) return readInPool(path, offset, bytes);
    try {
      return bytes.subarray(0, readAtSync(this.#descriptorOf(path), offset, bytes));
    } finally {
      this.#blockedFor += performance.now() - start;
    }
  }

  #descriptorOf(path: string): number {
    if (this.#open?.path === path) return this.#open.descriptor;
    if (this.#open) this.letGo();
    else setImmediate(() => this.letGo());
    this.#open = { path, descriptor: openSync(path, "r") };
    return this.#open.descriptor;
  }

  /** Closes the file that was read last. */
  letGo(): void {
    const open = this.#open;
    this.#open = undefined;
    if (open) closeSync(open.descriptor);
  }
}

async function readInPool(path: string, offset: number, bytes: Buffer): Promise<Buffer> {
  const handle = await open(path, "r");
  try {
    return bytes.subarray(0, await readAt(handle, offset, bytes));
  } finally {
    await handle.close();
  }
}
