import type { Database } from "./database.ts";
import { pairStores } from "./installation.ts";
import { migrate } from "./migrations.ts";
import type { PackStore } from "./pack-store.ts";

export interface Stores {
  db: Database;
  packs: PackStore;
}

export async function closeStores({ db, packs }: Stores): Promise<void> {
  await db.close();
  await packs.close();
}

/** Brings newly opened stores to the current format and checks that they belong together, or closes them. */
export async function prepareStores<Opened extends Stores>(stores: Opened): Promise<Opened> {
  try {
    await migrate(stores.db);
    await pairStores(stores);
    return stores;
  } catch (error) {
    await closeStores(stores);
    throw error;
  }
}
