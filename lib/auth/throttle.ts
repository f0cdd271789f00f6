import { ACCESS_LIMITS } from "../core/access-limits.ts";
import { RateLimitedError } from "../core/errors.ts";
import { MINUTE, SECOND } from "../core/time.ts";
import { hashOf } from "./auth.ts";

const MOST_ADDRESSES = 5000;
const MOST_RECORDS = 10;

/**
 * Counts failed sign-ins by address, a minute at a time. It is asked only after a secret has proved wrong,
 * so a stranger who shares an address with others, behind a proxy or a NAT, cannot lock them out.
 */
export class Throttle {
  readonly #failures = new Map<string | null, Set<string>>();
  readonly #recorded = new Set<string>();
  #endsAt = 0;

  /** Throws past the limit. A job that keeps trying one revoked token counts once, and so keeps hearing why. */
  countFailure(address: string | null, secret: string): void {
    this.#turn();
    const key = this.#failures.has(address) || this.#failures.size < MOST_ADDRESSES ? address : null;
    const tried = this.#failures.get(key) ?? new Set();
    const mark = hashOf(secret).slice(0, 12);
    if (tried.has(mark) || tried.size < ACCESS_LIMITS.failedSignIns) {
      this.#failures.set(key, tried.add(mark));
      return;
    }
    throw new RateLimitedError("Too many wrong tokens have come from this address.", {
      hint: "A right token still works.",
      retryAfterSeconds: Math.ceil((this.#endsAt - Date.now()) / SECOND),
    });
  }

  /** Whether a failure goes in the audit log: the first from its source in this minute, of a few in all. */
  mayRecord(source: string): boolean {
    this.#turn();
    if (this.#recorded.has(source) || this.#recorded.size >= MOST_RECORDS) return false;
    this.#recorded.add(source);
    return true;
  }

  #turn(): void {
    if (Date.now() < this.#endsAt) return;
    this.#endsAt = Date.now() + MINUTE;
    this.#failures.clear();
    this.#recorded.clear();
  }
}
