import { InvalidArgumentError, messageOf, systemCode, UnavailableError } from "../../core/errors.ts";
import type { Database, Queries } from "../database.ts";
import { WriteQueue } from "../write-queue.ts";
import { Connections } from "./connections.ts";
import { postgresDialect, queriesOver } from "./dialect.ts";
import { Messages } from "./messages.ts";
import { transactUnder } from "./transaction.ts";
import { TIMING, type Timing, Watch } from "./watch.ts";

/** PostgreSQL, shared by any number of servers. Each keeps its short reads, long reads and writes in separate pools. */
export class PostgresDatabase implements Database {
  readonly dialect = postgresDialect;
  readonly shared = true;
  readonly read = queriesOver((text, values) => this.#readers.query(text, values));
  readonly scan = queriesOver((text, values) => this.#scanners.query(text, values));
  readonly now = () => this.#watch.clock.now();

  readonly #readers: Connections;
  readonly #scanners: Connections;
  readonly #writers: Connections;
  readonly #watch: Watch;
  readonly #queues = new Map<string, { queue: WriteQueue; writes: number }>();
  readonly #messages = new Messages((payloads) =>
    this.#readers.query("select pg_notify($1, unnest($2::text[]))", [this.#watch.channel, payloads]),
  );
  #closed: Promise<void> | undefined;

  static async open(url: string, timing = TIMING): Promise<PostgresDatabase> {
    if (!/^postgres(ql)?:\/\//.test(url)) {
      throw new InvalidArgumentError("TOME_DATABASE_URL must look like postgres://USER:PASSWORD@HOST/DATABASE.");
    }
    const db = new PostgresDatabase(url, timing);
    try {
      await db.#watch.start().catch((cause) => {
        throw new UnavailableError(`Cannot connect to PostgreSQL: ${messageOf(cause) || systemCode(cause)}.`, {
          hint: "Check TOME_DATABASE_URL, and that the database exists and is running.",
          cause,
        });
      });
      await db.#checkSuitable();
      return db;
    } catch (error) {
      await db.close();
      throw error;
    }
  }

  private constructor(url: string, timing: Timing) {
    this.#readers = new Connections(url, 8);
    this.#scanners = new Connections(url, 3);
    this.#writers = new Connections(url, 8);
    const watcher = {
      onMessage: (payload: string) => this.#messages.receive(payload),
      onMissed: () => this.#messages.reportMissed(),
      onSilence: (silence: Error | undefined) => {
        for (const pool of this.#pools) pool.setSilence(silence);
      },
    };
    this.#watch = new Watch(url, watcher, timing);
  }

  get returnedAt(): number | undefined {
    return this.#watch.returnedAt;
  }

  /** A lock's writes queue here, so that they take one connection and share a sync however many there are. */
  async write<Result>(lock: string, work: (tx: Queries) => Promise<Result>): Promise<Result> {
    const line = this.#queues.get(lock) ?? { queue: new WriteQueue(transactUnder(lock, this.#writers)), writes: 0 };
    this.#queues.set(lock, line);
    line.writes++;
    try {
      return await line.queue.run(work);
    } finally {
      if (--line.writes === 0) this.#queues.delete(lock);
    }
  }

  notify(channel: string, message: string): void {
    this.#messages.notify(channel, message);
  }

  listen(channel: string, listener: (message: string | undefined) => void): () => void {
    return this.#messages.listen(channel, listener);
  }

  /** What deleted rows leave is for PostgreSQL's own vacuum; rewriting a table would stop every server. */
  async scrub(): Promise<boolean> {
    return true;
  }

  /** Its files are out of a client's reach. `pg_amcheck` examines them. */
  async checkIntegrity(): Promise<string[]> {
    return [];
  }

  close(): Promise<void> {
    this.#closed ??= (async () => {
      await Promise.all([...this.#queues.values()].map(({ queue }) => queue.idle()));
      await this.#messages.close();
      await Promise.all([this.#watch, ...this.#pools].map((part) => part.close()));
    })();
    return this.#closed;
  }

  get #pools(): Connections[] {
    return [this.#readers, this.#scanners, this.#writers];
  }

  async #checkSuitable(): Promise<void> {
    const facts = `select current_setting('server_encoding') as encoding, pg_is_in_recovery() as standby,
      coalesce(has_schema_privilege(current_schema(), 'create'), false) as "mayCreate"`;
    const [{ encoding, standby, mayCreate }] = (await this.#readers.query(facts, [])).rows;
    if (encoding !== "UTF8") {
      throw new InvalidArgumentError(`The database's encoding is ${encoding}, which cannot hold every file name.`, {
        hint: "Create it with: createdb --encoding UTF8 --template template0 NAME",
      });
    }
    if (standby) throw new InvalidArgumentError("TOME_DATABASE_URL names a standby. Tome needs the primary.");
    if (mayCreate) return;
    throw new InvalidArgumentError("The database user has no schema in which it may create tables.", {
      hint: "Make it the owner of the database, or of the first schema on its search_path.",
    });
  }
}
