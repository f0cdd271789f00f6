import { randomText } from "../../core/names.ts";
import type { Queries } from "../../store/database.ts";
import { readMeta, writeMeta } from "../../store/meta.ts";
import type { Engine } from "../engine.ts";

/** Notes that rows have gone whose text must also leave the database's files. Hold the lock "scrub". */
export function markScrubDue(tx: Queries): Promise<void> {
  return writeMeta(tx, "scrubDue", randomText());
}

export async function scrubIfDue({ db }: Engine, options: { thorough: boolean }): Promise<void> {
  const due = await readMeta(db.read, "scrubDue");
  if (due === undefined || !(await db.scrub(options))) return;
  // A mark made meanwhile has another value, and stays.
  await db.write("scrub", (tx) =>
    tx.deleteFrom("meta").where("key", "=", "scrubDue").where("value", "=", due).execute(),
  );
}
