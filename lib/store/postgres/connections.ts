import { type ClientBase, type ClientConfig, Pool, type PoolClient, TypeOverrides, types } from "pg";
import { MINUTE, SECOND } from "../../core/time.ts";
import { isAway, translateError } from "./errors.ts";

const SESSION_SETTINGS = [
  // An acknowledged commit is on disk, whatever the server's default is.
  "select set_config('synchronous_commit', 'on', false) where current_setting('synchronous_commit') = 'off'",
  // A server that has frozen or lost its network must not keep a volume's lock.
  "set idle_in_transaction_session_timeout = '60s'",
  // Every query is written for an index, and a table that is small when a plan is made does not stay so.
  "set enable_seqscan = off",
  "set enable_bitmapscan = off",
  "set random_page_cost = 1.1",
  "set work_mem = '32MB'",
  "set jit = off",
].join("; ");

export function clientConfig(url: string): ClientConfig {
  // Every count, size and time that is stored is a safe integer.
  const numbers = new TypeOverrides();
  for (const type of [types.builtins.INT8, types.builtins.NUMERIC]) numbers.setTypeParser(type, Number);
  return {
    connectionString: url,
    types: numbers,
    fallback_application_name: "tome",
    keepAlive: true,
    keepAliveInitialDelayMillis: 10 * SECOND,
  };
}

/** A bounded pool whose failures are errors of the catalogue. */
export class Connections {
  readonly #pool: Pool;
  readonly #clients = new Set<PoolClient>();
  #silence: Error | undefined;

  constructor(url: string, size: number) {
    this.#pool = new Pool({
      ...clientConfig(url),
      max: size,
      idleTimeoutMillis: MINUTE,
      // This bounds the wait for a free connection too.
      connectionTimeoutMillis: 30 * SECOND,
      onConnect: async (client: ClientBase) => {
        // A break is reported to the query that meets it, and the pool drops a connection that broke while idle.
        client.on("error", () => {});
        await client.query(SESSION_SETTINGS);
      },
    });
    this.#pool.on("error", () => {});
    this.#pool.on("connect", (client) => this.#clients.add(client));
    this.#pool.on("remove", (client) => this.#clients.delete(client));
  }

  /** `work` throws the driver's errors as they are. */
  async use<Result>(work: (client: PoolClient) => Promise<Result>): Promise<Result> {
    let client: PoolClient | undefined;
    let broken = false;
    try {
      if (this.#silence) throw this.#silence;
      client = await this.#pool.connect();
      return await work(client);
    } catch (error) {
      broken = isAway(error);
      throw translateError(error);
    } finally {
      client?.release(broken);
    }
  }

  query(text: string, values: readonly unknown[]) {
    return this.use((client) => client.query(text, values as unknown[]));
  }

  /** While the database does not answer at all, queries fail at once. TCP would have them wait for many minutes. */
  setSilence(silence: Error | undefined): void {
    this.#silence = silence;
    if (silence) for (const client of this.#clients) client.connection.stream.destroy();
  }

  close(): Promise<void> {
    return this.#pool.end();
  }
}
