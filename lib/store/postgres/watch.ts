import { Client } from "pg";
import { messageOf } from "../../core/errors.ts";
import { SECOND, sleep } from "../../core/time.ts";
import { Clock } from "./clock.ts";
import { clientConfig } from "./connections.ts";

export interface Timing {
  /** The wait between two looks at the database. */
  pulse: number;
  /** How long it may take to answer. */
  patience: number;
}

export const TIMING: Timing = { pulse: 2 * SECOND, patience: 20 * SECOND };
const RECONNECT_MILLISECONDS = 250;

interface Watcher {
  onMessage(payload: string): void;
  /** Messages may have been lost: the connection was, or another server has gone, perhaps with some unsent. */
  onMissed(): void;
  /** The database has stopped answering without closing its connections; or, with undefined, that is over. */
  onSilence(silence: Error | undefined): void;
}

/** One connection that listens for messages, reads the clock, and notices when the database or a peer goes away. */
export class Watch {
  readonly clock = new Clock();
  /** Of this installation, since several may share a database in schemas of their own. */
  channel = "";
  /** When the database was last found again, by its clock. */
  returnedAt: number | undefined;

  readonly #url: string;
  readonly #watcher: Watcher;
  readonly #timing: Timing;
  readonly #closing = new AbortController();
  #client: Client | undefined;
  #peers: number[] = [];
  #running: Promise<void> | undefined;

  constructor(url: string, watcher: Watcher, timing: Timing) {
    this.#url = url;
    this.#watcher = watcher;
    this.#timing = timing;
  }

  /** Throws the driver's error if the first connection fails. */
  async start(): Promise<void> {
    await this.#connect().catch((error) => {
      this.#drop();
      throw error;
    });
    this.#running = this.#run();
  }

  async close(): Promise<void> {
    this.#closing.abort();
    this.#drop();
    await this.#running;
  }

  async #run(): Promise<void> {
    const { signal } = this.#closing;
    while (!signal.aborted) {
      try {
        await sleep(this.#client ? this.#timing.pulse : RECONNECT_MILLISECONDS, signal);
        if (this.#client) await this.#look(this.#client);
        else await this.#reconnect();
      } catch (error) {
        this.#drop();
        if (!signal.aborted) this.#watcher.onSilence(/timeout/i.test(messageOf(error)) ? (error as Error) : undefined);
      }
    }
  }

  async #reconnect(): Promise<void> {
    await this.#connect();
    this.returnedAt = this.clock.now();
    this.#watcher.onSilence(undefined);
    this.#watcher.onMissed();
  }

  async #connect(): Promise<void> {
    const { patience } = this.#timing;
    const client = new Client({
      ...clientConfig(this.#url),
      connectionTimeoutMillis: patience,
      query_timeout: patience,
    });
    this.#client = client;
    client.on("error", () => this.#client === client && this.#drop());
    client.on("notification", ({ payload = "" }) => this.#watcher.onMessage(payload));
    await client.connect();
    const { rows } = await client.query(
      "select set_config('application_name', 'tome_' || md5(coalesce(current_schema(), '')), false) as channel",
    );
    this.channel = rows[0].channel;
    await client.query(`listen ${this.channel}`);
    this.#peers = [];
    await this.#look(client);
  }

  async #look(client: Client): Promise<void> {
    const askedAt = performance.now();
    const { rows } = await client.query<{ time: number; peers: number[] }>(`
      select extract(epoch from clock_timestamp()) * 1000 as time, array(
        select pid from pg_stat_activity
        where datname = current_database() and application_name = current_setting('application_name')) as peers`);
    for (const { time, peers } of rows) {
      this.clock.observe(time, askedAt, performance.now());
      if (this.#peers.some((peer) => !peers.includes(peer))) this.#watcher.onMissed();
      this.#peers = peers;
    }
  }

  #drop(): void {
    this.#client?.connection.stream.destroy();
    this.#client = undefined;
  }
}
