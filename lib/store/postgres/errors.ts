import { DatabaseError } from "pg";
import { DataCorruptError, InvalidArgumentError, NoSpaceError, UnavailableError } from "../../core/errors.ts";

// The codes are those of the appendix "PostgreSQL Error Codes".
// A deadlock, a serialization failure, and a key that a write under another lock has just taken.
const CONFLICT = /^(40P01|40001|23505)$/;
// Connection, sign-in, resources, shutdown or cancellation, I/O; a standby after a failover; timeouts; no database.
const AWAY = /^(08|28|53|57|58)|^(25006|25P03|25P04|55P03|3D000|40P01|40001)$/;

/** Whether running the transaction again may well succeed. */
export function isConflict(error: unknown): boolean {
  return error instanceof DatabaseError && CONFLICT.test(error.code ?? "");
}

/** Whatever the driver raises that is not an answer from the server is a failure of the connection. */
export function isAway(error: unknown): boolean {
  return !(error instanceof DatabaseError) || AWAY.test(error.code ?? "");
}

export function translateError(cause: unknown): unknown {
  const code = cause instanceof DatabaseError ? cause.code : undefined;
  if (code === "53100") return new NoSpaceError("The database's disk is full.", { cause });
  if (code === "22021" || code === "22P05") return new InvalidArgumentError("Text cannot hold a NUL.", { cause });
  if (code === "XX001" || code === "XX002") {
    return new DataCorruptError("The database is damaged.", { hint: "Restore it from a backup.", cause });
  }
  if (!isAway(cause)) return cause;
  return new UnavailableError("The database is not available.", { hint: "Try again.", retryAfterSeconds: 1, cause });
}
