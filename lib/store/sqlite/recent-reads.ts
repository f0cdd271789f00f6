import type { Outcome, Runner, Statement } from "./runner.ts";

const MOST_KEPT = 2000;
/** Only `tome admin` writes from another process. It adds rows, and reads that found none are not kept. */
const KEEP_MILLISECONDS = 100;

/**
 * Remembers the reads that found one row, until the next write: a busy server asks for the same token, volume and
 * directories over and over. The rows are shared, and so frozen.
 */
export class RecentReads {
  readonly #runner: Runner;
  readonly #outcomes = new Map<string, Map<string, Outcome>>();
  #count = 0;
  #since = 0;
  #writing = false;

  constructor(runner: Runner) {
    this.#runner = runner;
  }

  run(statement: Statement): Outcome {
    const { sql, parameters } = statement;
    if (this.#writing) return this.#runner.run(statement);
    if (this.#count > MOST_KEPT || performance.now() - this.#since > KEEP_MILLISECONDS) this.#forget();
    const key = JSON.stringify(parameters);
    const byParameters = this.#outcomes.get(sql);
    const known = byParameters?.get(key);
    if (known) return known;

    const outcome = this.#runner.run(statement);
    if (outcome.rows.length !== 1 || key.length > 1024) return outcome;
    Object.freeze(outcome.rows[0]);
    Object.freeze(outcome.rows);
    this.#outcomes.set(sql, (byParameters ?? new Map()).set(key, outcome));
    this.#count++;
    return outcome;
  }

  /** A write can be seen at some moment while it is being committed, so nothing is remembered during that. */
  async during<Result>(commit: () => Promise<Result>): Promise<Result> {
    this.#writing = true;
    this.#forget();
    try {
      return await commit();
    } finally {
      this.#writing = false;
    }
  }

  #forget(): void {
    this.#outcomes.clear();
    this.#count = 0;
    this.#since = performance.now();
  }
}
