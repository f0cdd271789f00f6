import type BetterSqlite from "better-sqlite3";

export interface Statement {
  sql: string;
  parameters: readonly unknown[];
}

/** As a statement's only parameter: run it once for each row. */
export interface ManyRows {
  many: unknown[][];
}

export interface Outcome {
  rows: unknown[];
  changes?: number;
}

export interface Runner {
  run(statement: Statement): Outcome;
  inTransaction(): boolean;
  close(): void;
}

/** Opens a connection. Worker threads get this function as source text, so it may use nothing outside itself. */
export function openRunner(Driver: typeof BetterSqlite, file: string, pragmas: string[]): Runner {
  const connection = new Driver(file, { timeout: 30_000 });
  for (const pragma of pragmas) connection.pragma(pragma);
  const prepared = new Map<string, BetterSqlite.Statement>();
  return {
    run({ sql, parameters }) {
      let statement = prepared.get(sql);
      if (!statement) {
        if (prepared.size >= 500) prepared.clear();
        statement = connection.prepare(sql);
        prepared.set(sql, statement);
      }
      if (statement.reader) return { rows: statement.all(parameters) };
      const many = (parameters[0] as ManyRows | null | undefined)?.many ?? [parameters];
      let changes = 0;
      for (const row of many) changes += statement.run(row).changes;
      return { rows: [], changes };
    },
    inTransaction: () => connection.inTransaction,
    close: () => void connection.close(),
  };
}
