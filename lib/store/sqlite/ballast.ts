import { randomBytes } from "node:crypto";
import { rmSync, statSync, writeFileSync } from "node:fs";
import { MiB } from "../../core/limits.ts";

const BALLAST_BYTES = MiB;

/** A file that only takes up room, to give back when something else has filled the disk and a deletion needs a write. */
export class Ballast {
  readonly #file: string;

  constructor(file: string) {
    this.#file = file;
  }

  take(): void {
    if (statSync(this.#file, { throwIfNoEntry: false })?.size === BALLAST_BYTES) return;
    try {
      // Random, or a compressing file system would store nothing.
      writeFileSync(this.#file, randomBytes(BALLAST_BYTES));
    } catch {
      this.release();
    }
  }

  release(): void {
    rmSync(this.#file, { force: true });
  }
}
