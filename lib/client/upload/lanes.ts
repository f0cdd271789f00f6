/** Lets a few tasks run at once; the others wait their turn. */
export class Lanes {
  readonly count: number;
  readonly #waiting = new Set<() => void>();
  #busy = 0;

  constructor(count: number) {
    this.count = count;
  }

  async run<Result>(signal: AbortSignal, task: () => Promise<Result>): Promise<Result> {
    if (this.#busy < this.count) this.#busy++;
    else await new Promise<void>((resolve) => this.#waiting.add(resolve));
    try {
      signal.throwIfAborted();
      return await task();
    } finally {
      const [next] = this.#waiting;
      if (next) {
        this.#waiting.delete(next);
        next();
      } else this.#busy--;
    }
  }
}
