import type { Queries } from "./database.ts";

/** An open transaction. */
export interface Session {
  tx: Queries;
  /** Sends a statement ahead of the next query. If it fails, the whole transaction does. */
  send(statement: string): void;
}

/** Runs `work` in one transaction and resolves when that is durable. It may run `work` again. */
export type Transact = (work: (session: Session) => Promise<void>) => Promise<void>;

interface Write {
  work(tx: Queries): Promise<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

// Bounds how long the first write of a group waits for the ones behind it.
const GROUP_MILLISECONDS = 20;

/** Runs writes in order. Those that are waiting share a transaction, each under a savepoint, and so one sync. */
export class WriteQueue {
  readonly #transact: Transact;
  readonly #waiting: Write[] = [];
  #draining: Promise<void> | undefined;

  constructor(transact: Transact) {
    this.#transact = transact;
  }

  run<Result>(work: (tx: Queries) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ work, resolve, reject });
      this.#draining ??= this.#drain();
    });
  }

  /** Resolves when nothing is waiting. */
  async idle(): Promise<void> {
    await this.#draining;
  }

  async #drain(): Promise<void> {
    do await this.#runGroup();
    while (this.#waiting.length > 0);
    this.#draining = undefined;
  }

  async #runGroup(): Promise<void> {
    const group = this.#waiting.splice(0, 1);
    let answers: (() => void)[] = [];
    try {
      await this.#transact(async (session) => {
        answers = [];
        const deadline = performance.now() + GROUP_MILLISECONDS;
        for (const write of group) {
          answers.push(await attempt(session, write));
          if (write === group.at(-1) && performance.now() < deadline) group.push(...this.#waiting.splice(0, 1));
        }
      });
    } catch (error) {
      answers = group.map((write) => () => write.reject(error));
    }
    // Refusals wait too: one may rest on an earlier write of the group, which could still have been lost.
    for (const answer of answers) answer();
  }
}

async function attempt({ tx, send }: Session, write: Write): Promise<() => void> {
  send("savepoint write");
  try {
    const result = await write.work(tx);
    return () => write.resolve(result);
  } catch (error) {
    send("rollback to savepoint write");
    return () => write.reject(error);
  } finally {
    send("release savepoint write");
  }
}
