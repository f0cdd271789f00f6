import { hasCode, type TomeError } from "../../core/errors.ts";
import { sleep } from "../../core/time.ts";
import { backoff, isTransient } from "../connection.ts";

/** Why an upload stands still: the person paused it, or their sign-in lapsed. */
export type Hold = "paused" | "signed-out";

/** Runs an upload's requests until each succeeds or is refused: across pauses, sign-ins and network failures. */
export class Persistence {
  hold: Hold | undefined;
  /** The network failure being waited out. */
  trouble: TomeError | undefined;
  readonly #cancellation = new AbortController();
  readonly #onChange: () => void;
  #running = new AbortController();
  #released = Promise.resolve();
  #release = () => {};

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get cancelled(): AbortSignal {
    return this.#cancellation.signal;
  }

  /** `step` is aborted by a pause, and must be safe to run again. */
  async run<Result>(step: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    for (let failures = 0; ; ) {
      while (this.hold) await this.#released;
      this.cancelled.throwIfAborted();
      const { signal } = this.#running;
      try {
        const result = await step(signal);
        this.#report(undefined);
        return result;
      } catch (error) {
        if (signal.aborted) continue;
        if (hasCode(error, "Unauthenticated")) this.pause("signed-out");
        else if (isTransient(error)) {
          this.#report(error);
          await sleep(backoff(failures++), signal).catch(() => {});
        } else {
          this.#report(undefined);
          throw error;
        }
      }
    }
  }

  pause(hold: Hold = "paused"): void {
    if (this.hold || this.cancelled.aborted) return;
    this.hold = hold;
    this.trouble = undefined;
    this.#released = new Promise((resolve) => {
      this.#release = resolve;
    });
    this.#running.abort();
    this.#onChange();
  }

  resume(): void {
    if (!this.hold) return;
    this.hold = undefined;
    this.#running = new AbortController();
    this.#release();
    this.#onChange();
  }

  cancel(): void {
    this.#cancellation.abort();
    this.#running.abort();
    this.trouble = undefined;
    this.resume();
  }

  #report(trouble: TomeError | undefined): void {
    if (!trouble && !this.trouble) return;
    this.trouble = trouble;
    this.#onChange();
  }
}
