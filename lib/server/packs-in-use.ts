import type { Queries } from "../store/database.ts";

/** The packs that a copy of an installation needs. */
export function packsInUse(queries: Queries): Promise<{ key: string; size: number }[]> {
  return queries
    .selectFrom("packs")
    .innerJoin("volumes", "volumes.key", "packs.volume")
    .select(["packs.key", "packs.size"])
    .where("volumes.deleted", "=", 0)
    .where((where) => where.exists(where.selectFrom("blocks").select("pack").whereRef("pack", "=", "packs.id")))
    .execute();
}
