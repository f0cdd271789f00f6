import { systemCode } from "../../core/errors.ts";
import { loadDriver } from "./native.ts";

/**
 * Takes an exclusive lock on a file, or gives undefined if another process has it. It is SQLite's lock, so the
 * operating system lets go when the process dies and no stale lock is ever left.
 */
export function tryProcessLock(file: string): (() => void) | undefined {
  const connection = new (loadDriver())(file, { timeout: 0 });
  try {
    connection.pragma("journal_mode = memory");
    connection.exec("begin exclusive");
    return () => void connection.close();
  } catch (error) {
    connection.close();
    if (systemCode(error) === "SQLITE_BUSY") return undefined;
    throw error;
  }
}
