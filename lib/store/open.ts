import { openEmbeddedDatabase, packsFolder } from "./data-folder.ts";
import { DiskPackStore } from "./disk/disk-pack-store.ts";
import type { Stores } from "./stores.ts";

export interface StoreAddresses {
  /** The folder for whichever store has no URL. */
  data: string;
  databaseUrl?: string | undefined;
  storageUrl?: string | undefined;
}

/** The drivers load only when they are needed, which keeps an embedded server's start quick. */
export async function openStores({ data, databaseUrl, storageUrl }: StoreAddresses): Promise<Stores> {
  const packs = storageUrl
    ? await (await import("./s3/s3-pack-store.ts")).S3PackStore.open(storageUrl)
    : new DiskPackStore(packsFolder(data));
  try {
    const db = databaseUrl
      ? await (await import("./postgres/postgres-database.ts")).PostgresDatabase.open(databaseUrl)
      : openEmbeddedDatabase(data);
    return { db, packs };
  } catch (error) {
    await packs.close();
    throw error;
  }
}
