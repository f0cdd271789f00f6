import { createHash } from "node:crypto";
import type { PoolClient } from "pg";
import { sleep } from "../../core/time.ts";
import type { Queries } from "../database.ts";
import type { Session, Transact } from "../write-queue.ts";
import type { Connections } from "./connections.ts";
import { queriesOver } from "./dialect.ts";
import { isAway, isConflict, translateError } from "./errors.ts";

const ATTEMPTS = 5;

/** The transactions of one connection, one after another. Its `tx` lasts, and so do the queries compiled for it. */
class Transactions {
  readonly #client: PoolClient;
  readonly #ahead: string[] = [];
  readonly #tx: Queries = queriesOver((text, values) =>
    this.#query(text, values).catch((error) => {
      throw translateError(error);
    }),
  );
  /** A failure that no savepoint mends. */
  #fatal: unknown;
  #mayRunAgain = false;

  constructor(client: PoolClient) {
    this.#client = client;
  }

  /** False if the transaction met a conflict and should run again. */
  async run(lock: string, work: (session: Session) => Promise<void>, mayRunAgain: boolean): Promise<boolean> {
    this.#fatal = undefined;
    this.#mayRunAgain = mayRunAgain;
    // Two names with one key only wait for each other. Under read committed, each statement after the lock sees
    // all that its last holder wrote.
    const key = createHash("sha256").update(lock).digest().readInt32BE();
    this.#ahead.length = 0;
    this.#ahead.push("begin isolation level read committed");
    this.#ahead.push(`select pg_advisory_xact_lock(hashtext(current_schema()), cast('${key}' as integer))`);
    try {
      await work({ tx: this.#tx, send: (statement) => this.#ahead.push(statement) });
      // The last savepoint's release comes first, and fails in an aborted transaction, where `commit` would not.
      this.#ahead.push("commit");
      await this.#sendAhead();
      return true;
    } catch (error) {
      if (mayRunAgain && isConflict(error)) return this.#client.query("rollback").then(() => false);
      if (!isAway(error)) await this.#client.query("rollback");
      throw error;
    }
  }

  async #sendAhead(): Promise<void> {
    if (this.#fatal) throw this.#fatal;
    if (this.#ahead.length === 0) return;
    await this.#client.query(this.#ahead.splice(0).join("; ")).catch((error) => {
      this.#fatal = error;
      throw error;
    });
  }

  async #query(text: string, values: readonly unknown[]) {
    await this.#sendAhead();
    return this.#client.query(text, values as unknown[]).catch((error) => {
      if (isConflict(error) ? this.#mayRunAgain : isAway(error)) this.#fatal = error;
      throw error;
    });
  }
}

const transactionsOf = new WeakMap<PoolClient, Transactions>();

/** Transactions that hold one lock, among all servers. */
export function transactUnder(lock: string, connections: Connections): Transact {
  return (work) =>
    connections.use(async (client) => {
      const transactions = transactionsOf.get(client) ?? new Transactions(client);
      transactionsOf.set(client, transactions);
      for (let attempt = 1; !(await transactions.run(lock, work, attempt < ATTEMPTS)); attempt++) {
        await sleep(Math.random() * 10 * attempt);
      }
    });
}
