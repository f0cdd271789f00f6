import { hasCode } from "../core/errors.ts";
import { MINUTE, SECOND, sleep } from "../core/time.ts";

const LONGEST_MILLISECONDS = 2 * MINUTE;

/** A time in which the server answers, and says that it cannot serve yet, as when its database is restarting. */
export class Outage {
  #since: number | undefined;

  /** Waits, and answers true, if `error` says so and the outage has not gone on too long. */
  async waitOut(error: unknown, signal: AbortSignal | undefined): Promise<boolean> {
    if (!hasCode(error, "Unavailable") || error.retryAfterSeconds === undefined) return false;
    this.#since ??= performance.now();
    const lasted = performance.now() - this.#since;
    if (lasted > LONGEST_MILLISECONDS) return false;
    const wait = Math.min(Math.max(error.retryAfterSeconds * SECOND, lasted / 4), 8 * SECOND);
    // Jitter keeps many clients from returning at once.
    await sleep(wait * (1 + Math.random() / 2), signal);
    return true;
  }
}
