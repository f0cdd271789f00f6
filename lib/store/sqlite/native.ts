import { dirname, join } from "node:path";
import type BetterSqlite from "better-sqlite3";
import { UnavailableError } from "../../core/errors.ts";

// Taken from the process, so that bundlers see no import and leave the native package where npm put it.
const { createRequire } = process.getBuiltinModule("node:module");

export function driverPath(): string {
  try {
    return createRequire(import.meta.url).resolve("better-sqlite3");
  } catch {
    // Inside Next.js's build this file's address is made up; Next.js runs in the package's folder.
    return createRequire(join(process.cwd(), "package.json")).resolve("better-sqlite3");
  }
}

export function loadDriver(): typeof BetterSqlite {
  const path = driverPath();
  const Driver: typeof BetterSqlite = createRequire(path)(path);
  try {
    // The native part is loaded by the first connection.
    new Driver(":memory:").close();
  } catch (cause) {
    throw new UnavailableError("SQLite's driver is not built, or was built for another version of Node.", {
      hint: `Build it with \`npm run install\` in ${dirname(dirname(path))}.`,
      cause,
    });
  }
  return Driver;
}
