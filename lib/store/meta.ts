import type { Queries } from "./database.ts";

export type MetaKey =
  | "format"
  | "installation"
  | "installationPaired"
  | "migratedFrom"
  | "migratedAt"
  | "scrubDue"
  | "collectionPausedUntil"
  | "volumeDefaults";

export async function readMeta(queries: Queries, key: MetaKey): Promise<string | undefined> {
  return (await queries.selectFrom("meta").select("value").where("key", "=", key).executeTakeFirst())?.value;
}

export async function writeMeta(tx: Queries, key: MetaKey, value: string | undefined): Promise<void> {
  await tx.deleteFrom("meta").where("key", "=", key).execute();
  if (value !== undefined) await tx.insertInto("meta").values({ key, value }).execute();
}
