import type BetterSqlite from "better-sqlite3";

export interface Statement {
  sql: string;
  parameters: readonly unknown[];
}

/** As a statement's only parameter: run it once for each row. */
export interface ManyRows {
  /** The rows as JSON, which crosses to a thread several times faster than arrays do. */
  many: string;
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
  const prepared = new Map<string, { statement: BetterSqlite.Statement; toRow?: (values: unknown) => unknown }>();
  const prepare = (sql: string) => {
    const statement = connection.prepare(sql);
    if (!statement.reader) return { statement };
    // The driver sets a row's properties one by one, which takes longer than the query; a literal takes no time.
    const fields = statement.columns().map(({ name }, index) => `${JSON.stringify(name)}: values[${index}]`);
    return { statement: statement.raw(), toRow: new Function("values", `return { ${fields} };`) as () => unknown };
  };
  return {
    run({ sql, parameters }) {
      let known = prepared.get(sql);
      if (!known) {
        if (prepared.size >= 500) prepared.clear();
        known = prepare(sql);
        prepared.set(sql, known);
      }
      const { statement, toRow } = known;
      if (toRow) return { rows: statement.all(parameters).map(toRow) };
      const many = (parameters[0] as ManyRows | null | undefined)?.many;
      let changes = 0;
      for (const row of many ? JSON.parse(many) : [parameters]) changes += statement.run(row).changes;
      return { rows: [], changes };
    },
    inTransaction: () => connection.inTransaction,
    close: () => void connection.close(),
  };
}
