import { type DatabaseConnection, DummyDriver, Kysely, type Dialect as KyselyDialect, type QueryResult } from "kysely";
import type { Queries } from "./database.ts";

export type Execute = (sql: string, parameters: readonly unknown[]) => Promise<QueryResult<unknown>>;

const executors = new WeakMap<Queries, Execute>();

/** Kysely over a function that runs one statement. */
export function kyselyOver(execute: Execute, dialect: Omit<KyselyDialect, "createDriver">): Queries {
  const connection: DatabaseConnection = {
    executeQuery: ({ sql, parameters }) => execute(sql, parameters) as Promise<QueryResult<never>>,
    streamQuery() {
      throw new Error("Read in pages instead: an open statement would hold a connection and its snapshot.");
    },
  };
  const driver = Object.assign(new DummyDriver(), { acquireConnection: async () => connection });
  const queries: Queries = new Kysely({ dialect: { ...dialect, createDriver: () => driver } });
  executors.set(queries, execute);
  return queries;
}

/** The function itself. Kysely's layers above it cost more than a short statement does. */
export function executorOf(queries: Queries): Execute {
  const execute = executors.get(queries);
  if (!execute) throw new Error("These queries do not belong to a database.");
  return execute;
}
