import { CompiledQuery, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler, sql } from "kysely";
import { DataCorruptError, NoSpaceError, systemCode, UnavailableError } from "../../core/errors.ts";
import type { Dialect, Queries } from "../database.ts";
import { type Execute, kyselyOver } from "../queries.ts";
import type { ManyRows, Outcome, Statement } from "./runner.ts";

export const sqliteDialect: Dialect = {
  types: {
    text: "text",
    serial: "integer primary key autoincrement",
    rowId: "integer primary key",
    clustered: "without rowid",
    guardedIndexes: false,
  },
  emptyText: sql`''`,
  list: (values) => sql`(select value from json_each(${JSON.stringify(values)}))`,
  contains: (text, part) => sql`instr(${text}, ${part}) > 0`,
  indexed: (table, alias, index) => sql.raw(`"${table}" as "${alias}" indexed by ${index}`),
  // SQLite merges the arms by itself.
  orderedArm: (query) => query,
  lookUp: (table, alias, condition, index) =>
    sql`cross join ${sql.id(table)} as ${sql.id(alias)} ${sql.raw(index ? `indexed by ${index}` : "")} on ${condition}`,
  async insertMany(tx, table, rows, suffix = "") {
    if (!rows[0]) return;
    const columns = Object.keys(rows[0]);
    const names = columns.map((column) => `"${column}"`);
    const many = rows.map((row) => columns.map((column) => (row as Record<string, unknown>)[column]));
    const statement = `insert into "${table}" (${names}) values (${columns.map(() => "?")}) ${suffix}`;
    await tx.executeQuery(CompiledQuery.raw(statement, [{ many: JSON.stringify(many) } satisfies ManyRows]));
  },
};

export function translateError(error: unknown): unknown {
  const code = systemCode(error) ?? "";
  if (code === "SQLITE_FULL" || code === "SQLITE_IOERR_SHMSIZE") {
    return new NoSpaceError("The server's disk is full.", { hint: "Free some space on it.", cause: error });
  }
  if (code.startsWith("SQLITE_BUSY")) return new UnavailableError("The database is busy.", { cause: error });
  if (code.startsWith("SQLITE_CORRUPT") || code === "SQLITE_NOTADB") {
    return new DataCorruptError("The database file is damaged.", { hint: "Restore it from a backup.", cause: error });
  }
  return error;
}

export function queriesOver(run: (statement: Statement) => Outcome | Promise<Outcome>): Queries {
  const execute: Execute = async (sql, parameters) => {
    try {
      const { rows, changes } = await run({ sql, parameters });
      return { rows, numAffectedRows: changes === undefined ? undefined : BigInt(changes) };
    } catch (error) {
      throw translateError(error);
    }
  };
  return kyselyOver(execute, {
    createAdapter: () => new SqliteAdapter(),
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createIntrospector: (db) => new SqliteIntrospector(db),
  });
}
