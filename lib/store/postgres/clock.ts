/** The database's clock, carried between readings by this process's steady one. */
export class Clock {
  #offset = Number.NEGATIVE_INFINITY;

  now(): number {
    return Math.floor(performance.now() + this.#offset);
  }

  /** `time` was read between two moments. The offset moves only as far as that proves it wrong. */
  observe(time: number, askedAt: number, answeredAt: number): void {
    this.#offset = Math.min(Math.max(this.#offset, time - answeredAt), time - askedAt);
  }
}
