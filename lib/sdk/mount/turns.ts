import { SECOND } from "../../core/time.ts";

const INTERVAL = 2 * SECOND;
const LONGEST_INTERVAL = 15 * SECOND;

/** Runs a mount's work one piece at a time, and fills the pauses with background commits, which give way to it. */
export class Turns {
  #last: Promise<unknown> = Promise.resolve();
  #background: AbortController | undefined;
  #timer: NodeJS.Timeout | undefined;

  take<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => {});
    return result;
  }

  /** Ends a background commit that is under way. The blocks that it sent are not sent again. */
  takeAtOnce<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#background?.abort();
    return this.take(work);
  }

  /** `commit` answers with the rest that it needs. After a failure, the pauses grow. */
  repeat(commit: (signal: AbortSignal) => Promise<number>, onFailure: (error: unknown) => void, pause = INTERVAL) {
    this.#timer = setTimeout(async () => {
      this.#background = new AbortController();
      const { signal } = this.#background;
      let next = INTERVAL;
      try {
        next = Math.max(INTERVAL, await this.take(() => commit(signal)));
      } catch (error) {
        if (!signal.aborted) {
          next = Math.min(pause * 1.5, LONGEST_INTERVAL);
          onFailure(error);
        }
      }
      if (this.#timer) this.repeat(commit, onFailure, next);
    }, pause).unref();
  }

  stopRepeating(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#background?.abort();
  }
}
