import type { Kysely, RawBuilder } from "kysely";
import type { AccessTables } from "./schema/access.ts";
import type { VolumeTables } from "./schema/volumes.ts";

export interface Tables extends VolumeTables, AccessTables {
  meta: { key: string; value: string };
}

/** Somewhere to run queries: a reader, or a transaction. */
export type Queries = Kysely<Tables>;

/** The few things that the two databases spell differently. */
export interface Dialect {
  types: {
    /** Compares and sorts by bytes. */
    text: string;
    /** A generated key that is never used again. */
    serial: string;
    /** A generated key that may be used again after its row is gone. */
    rowId: string;
    /** Follows a table whose rows are best stored in the order of its primary key. */
    clustered: string;
    /** Whether the indexes of `entries` need `allowsIndex`, for want of a way to name one in a query. */
    guardedIndexes: boolean;
  };
  /** Statements that follow a migration, to set the planner up for the tables. */
  tuning?: string[];
  /** Of the type `types.text`, as a recursive query's first row must be. */
  emptyText: RawBuilder<string>;
  /** A subquery with one column, `value`, from one parameter however many values there are. */
  list<Value extends string | number>(values: readonly Value[]): RawBuilder<Value>;
  contains(text: RawBuilder<unknown>, part: string): RawBuilder<boolean>;
  /** A table that is read through one index, where the planner has no statistics to choose by. */
  indexed(table: keyof Tables, alias: string, index: string): RawBuilder<unknown>;
  /** An arm of a union whose first `count` rows are wanted, in the order that this arm's index gives. */
  orderedArm(query: RawBuilder<unknown>, order: RawBuilder<unknown>, count: number): RawBuilder<unknown>;
  /** Joins a table by looking up the rows that meet `condition` for each row so far, and never the other way round. */
  lookUp(table: keyof Tables, alias: string, condition: RawBuilder<unknown>, index?: string): RawBuilder<unknown>;
  /** Inserts any number of rows that have the same columns. `suffix` is an `on conflict` clause. */
  insertMany(tx: Queries, table: keyof Tables, rows: readonly object[], suffix?: string): Promise<void>;
}

export interface Database {
  readonly dialect: Dialect;
  /** Whether other servers use this database too. */
  readonly shared: boolean;
  /** When it last came back after this server had lost it, by its clock. */
  readonly returnedAt?: number | undefined;
  /** For short, indexed reads. Each statement sees every write acknowledged before it. */
  readonly read: Queries;
  /** For reads that may take long. They never block the event loop. */
  readonly scan: Queries;
  /**
   * Runs `work` atomically, alone among the writes that name the same lock, and resolves once it is durable.
   * `work` may be run again after a conflict, so it must change nothing outside `tx`, and must not call `write`.
   */
  write<Result>(lock: string, work: (tx: Queries) => Promise<Result>): Promise<Result>;
  /** The database's clock, in milliseconds, by which every server judges leases. */
  now(): number;
  /** Tells the listeners on every server, this one included. Delivery is not guaranteed. */
  notify(channel: string, message: string): void;
  /** `listener` gets undefined when messages may have been missed. Returns the way to stop. */
  listen(channel: string, listener: (message: string | undefined) => void): () => void;
  /** Removes what deleted rows left in the database's files. False if that must wait for a `thorough` call. */
  scrub(options: { thorough: boolean }): Promise<boolean>;
  /** Gives up disk space that was held back, where the database lies on the server's own disk. */
  releaseReserve?(): void;
  /** Faults in the database's own files. */
  checkIntegrity(): Promise<string[]>;
  close(): Promise<void>;
}
