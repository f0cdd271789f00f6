import { FRAME_HEADER_BYTES } from "../../core/frames.ts";
import { KiB, LIMITS } from "../../core/limits.ts";

const LARGEST = LIMITS.blockBytes + FRAME_HEADER_BYTES;
const SMALLEST = 32 * KiB;
const STRIKES = 2;
const FIRST_PROBATION = 16;

/** The next size to try after `bytes` failed. Proxies' limits are round numbers, so ours are too. */
const below = (bytes: number) => Math.max(SMALLEST, 2 ** Math.floor(Math.log2(Math.min(bytes, LIMITS.blockBytes) - 1)));

/** How large a request body may be, as learnt from what lies between the client and the server. */
export class RequestSize {
  /** The limit, in bytes. */
  bytes = LARGEST;
  #ceiling = LARGEST;
  #strikes = 0;
  #passes = 0;
  #probation = FIRST_PROBATION;

  /** A body was refused as too large. False if there is nothing smaller to try. */
  refused(bytes: number): boolean {
    if (bytes <= SMALLEST) return false;
    this.#ceiling = Math.min(this.#ceiling, below(bytes));
    this.bytes = Math.min(this.bytes, this.#ceiling);
    return true;
  }

  /** A body broke off though the server answers, as it does behind a proxy that hangs up on large ones. */
  brokeOff(bytes: number): void {
    if (bytes > this.bytes || ++this.#strikes < STRIKES) return;
    this.bytes = below(bytes);
    this.#strikes = 0;
    this.#passes = 0;
  }

  /** Breaks may have been chance, so a run of successes earns a larger size again, each time more slowly. */
  passed(bytes: number): void {
    if (bytes < this.bytes / 2) return;
    this.#strikes = 0;
    if (this.bytes === this.#ceiling || ++this.#passes < this.#probation) return;
    this.bytes = this.bytes * 4 > this.#ceiling ? this.#ceiling : this.bytes * 2;
    this.#passes = 0;
    this.#probation *= 2;
  }
}
