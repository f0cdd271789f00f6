import { EventEmitter } from "node:events";
import { statSync } from "node:fs";
import { hasCode } from "../../core/errors.ts";
import { MiB } from "../../core/limits.ts";
import type { Database, Queries } from "../database.ts";
import { type Session, WriteQueue } from "../write-queue.ts";
import { Ballast } from "./ballast.ts";
import { queriesOver, sqliteDialect, translateError } from "./dialect.ts";
import { loadDriver } from "./native.ts";
import { RecentReads } from "./recent-reads.ts";
import { openRunner, type Runner } from "./runner.ts";
import { SqliteThread } from "./thread.ts";

const WRITER_PRAGMAS = [
  // The log is synced at every commit. On macOS only a full fsync reaches the platter.
  "synchronous = full",
  "fullfsync = on",
  "secure_delete = on",
  `cache_size = -${32 * 1024}`,
  "wal_autocheckpoint = 4000",
  `journal_size_limit = ${32 * MiB}`,
];
const READER_PRAGMAS = ["query_only = on", `cache_size = -${8 * 1024}`];
const SCAN_THREADS = 2;
// Rebuilding stops all writes, for about a second at this size.
const QUICK_SCRUB_BYTES = 64 * MiB;

/** SQLite in WAL mode: short reads on this thread, long ones and all writes on others. */
export class SqliteDatabase implements Database {
  readonly dialect = sqliteDialect;
  readonly shared = false;
  readonly read = queriesOver((statement) => this.#recent.run(statement));
  readonly scan = queriesOver((statement) => this.#scanner().run(statement));
  readonly now = () => Date.now();

  readonly #file: string;
  readonly #ballast: Ballast | undefined;
  readonly #reader: Runner;
  readonly #recent: RecentReads;
  readonly #writer: SqliteThread;
  readonly #scanners: SqliteThread[] = [];
  readonly #queue = new WriteQueue((work) => this.#withWriter(() => this.#transact(work)));
  readonly #messages = new EventEmitter().setMaxListeners(0);
  readonly #tx = queriesOver((statement) =>
    this.#writer.run(statement, { ahead: this.#ahead.splice(0), needsTransaction: true }),
  );
  readonly #ahead: string[] = [];
  #writerFree: Promise<unknown> = Promise.resolve();
  #closed = false;

  /** `reserveFile` holds back a little room on the disk. */
  constructor(file: string, reserveFile?: string) {
    this.#file = file;
    try {
      this.#reader = openRunner(loadDriver(), file, ["journal_mode = wal", ...READER_PRAGMAS]);
    } catch (error) {
      throw translateError(error);
    }
    this.#recent = new RecentReads(this.#reader);
    this.#writer = new SqliteThread(file, WRITER_PRAGMAS);
    this.#ballast = reserveFile === undefined ? undefined : new Ballast(reserveFile);
    this.#ballast?.take();
  }

  releaseReserve(): void {
    this.#ballast?.release();
  }

  /** SQLite has one writer, so every lock is the same one. */
  write<Result>(_lock: string, work: (tx: Queries) => Promise<Result>): Promise<Result> {
    return this.#queue.run(work);
  }

  notify(channel: string, message: string): void {
    this.#messages.emit(channel, message);
  }

  listen(channel: string, listener: (message: string) => void): () => void {
    this.#messages.on(channel, listener);
    return () => void this.#messages.off(channel, listener);
  }

  scrub({ thorough }: { thorough: boolean }): Promise<boolean> {
    const emptyLog = async () => {
      const { rows } = await this.#execute("pragma wal_checkpoint(truncate)");
      return (rows[0] as { busy: number }).busy === 0;
    };
    return this.#withWriter(async () => {
      // A scrub follows each deletion and purge, so this is when there is room again.
      this.#ballast?.take();
      if (!(await emptyLog()) || (!thorough && statSync(this.#file).size > QUICK_SCRUB_BYTES)) return false;
      try {
        // secure_delete zeroes deleted rows, but not the copies left where a page was once rearranged.
        await this.#execute("vacuum");
      } catch (error) {
        if (!hasCode(error, "NoSpace")) throw error;
        await emptyLog();
        return false;
      }
      return emptyLog();
    });
  }

  async checkIntegrity(): Promise<string[]> {
    const { rows } = await this.#scanner().run({ sql: "pragma integrity_check", parameters: [] });
    return (rows as { integrity_check: string }[]).map((row) => row.integrity_check).filter((line) => line !== "ok");
  }

  /** Writes the database, as of one moment, to a new file. Writers go on meanwhile. */
  async copyTo(file: string): Promise<void> {
    const copier = new SqliteThread(this.#file, []);
    try {
      await copier.run({ sql: "vacuum into ?", parameters: [file] });
    } catch (error) {
      throw translateError(error);
    } finally {
      await copier.close();
    }
  }

  async close(): Promise<void> {
    if (this.#closed) return;
    await this.#queue.idle();
    this.#closed = true;
    this.#reader.close();
    await Promise.all(this.#scanners.map((scanner) => scanner.close()));
    await this.#writer.close();
  }

  async #transact(work: (session: Session) => Promise<void>): Promise<void> {
    await this.#execute("begin immediate");
    try {
      await work({ tx: this.#tx, send: (statement) => this.#ahead.push(statement) });
      await this.#recent.during(() =>
        this.#execute("commit", { ahead: this.#ahead.splice(0), needsTransaction: true }),
      );
    } catch (error) {
      this.#ahead.length = 0;
      // SQLite may have rolled back already.
      await this.#execute("rollback").catch(() => {});
      throw error;
    }
  }

  #execute(sql: string, options?: Parameters<SqliteThread["run"]>[1]) {
    return this.#writer.run({ sql, parameters: [] }, options).catch((error) => {
      throw translateError(error);
    });
  }

  #withWriter<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#writerFree.then(work);
    this.#writerFree = result.catch(() => {});
    return result;
  }

  #scanner(): SqliteThread {
    if (this.#closed) throw new Error("The database is closed.");
    const [quietest] = this.#scanners.toSorted((left, right) => left.load - right.load);
    if (quietest && (quietest.load === 0 || this.#scanners.length === SCAN_THREADS)) return quietest;
    const scanner = new SqliteThread(this.#file, READER_PRAGMAS);
    this.#scanners.push(scanner);
    return scanner;
  }
}
