import { InvalidArgumentError } from "../core/errors.ts";
import type { Queries } from "../store/database.ts";
import { prepared } from "../store/prepared.ts";
import type { Actor, Engine } from "./engine.ts";

const byKey = prepared((queries, { key }: { key: string }) =>
  queries.selectFrom("receipts").select(["fingerprint", "answer"]).where("key", "=", key),
);

/** The answer that this same request was given before, if it was. */
export async function findReceipt<Answer>(queries: Queries, { receipt }: Actor): Promise<Answer | undefined> {
  if (!receipt) return undefined;
  const [row] = await byKey(queries, { key: receipt.key });
  if (row && row.fingerprint !== receipt.fingerprint) {
    throw new InvalidArgumentError("This Idempotency-Key was used for a different request.", {
      hint: "Use a new key for each request, and the same key only for its retries.",
    });
  }
  return row && JSON.parse(row.answer);
}

/** Whether any of these requests has the key of an earlier one, or of another among them. */
export async function hasAnyReceipt({ db }: Engine, tx: Queries, actors: Actor[]): Promise<boolean> {
  const keys = actors.flatMap(({ receipt }) => receipt?.key ?? []);
  if (keys.length === 0) return false;
  if (new Set(keys).size < keys.length) return true;
  return (await tx.selectFrom("receipts").select("key").where("key", "in", db.dialect.list(keys)).execute()).length > 0;
}

/** The `volume` of a receipt that must outlive the volume it is about. */
export const NO_VOLUME = 0;

export function saveReceipts({ db }: Engine, tx: Queries, volume: number, answers: [Actor, unknown][]): Promise<void> {
  const rows = answers.flatMap(([{ receipt }, answer]) =>
    receipt ? { ...receipt, volume, answer: JSON.stringify(answer), createdAt: db.now() } : [],
  );
  return db.dialect.insertMany(tx, "receipts", rows);
}

export function saveReceipt(engine: Engine, tx: Queries, actor: Actor, volume: number, answer: unknown): Promise<void> {
  return saveReceipts(engine, tx, volume, [[actor, answer]]);
}
