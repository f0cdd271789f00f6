import { InvalidArgumentError } from "../core/errors.ts";
import type { Queries } from "../store/database.ts";
import type { Actor, Engine } from "./engine.ts";

/** The answer that this same request was given before, if it was. */
export async function findReceipt<Answer>(queries: Queries, { receipt }: Actor): Promise<Answer | undefined> {
  if (!receipt) return undefined;
  const row = await queries
    .selectFrom("receipts")
    .select(["fingerprint", "answer"])
    .where("key", "=", receipt.key)
    .executeTakeFirst();
  if (row && row.fingerprint !== receipt.fingerprint) {
    throw new InvalidArgumentError("This Idempotency-Key was used for a different request.", {
      hint: "Use a new key for each request, and the same key only for its retries.",
    });
  }
  return row && JSON.parse(row.answer);
}

/** The `volume` of a receipt that must outlive the volume it is about. */
export const NO_VOLUME = 0;

export async function saveReceipt(engine: Engine, tx: Queries, { receipt }: Actor, volume: number, answer: unknown) {
  if (!receipt) return;
  const row = { ...receipt, volume, answer: JSON.stringify(answer), createdAt: engine.db.now() };
  await engine.db.dialect.insertMany(tx, "receipts", [row]);
}
