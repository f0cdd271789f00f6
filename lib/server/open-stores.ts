import { existsSync } from "node:fs";
import { InvalidArgumentError } from "../core/errors.ts";
import { createDataFolder, databaseFile, lockDataFolder, openEmbeddedStores } from "../store/data-folder.ts";
import { closeStores, prepareStores, type Stores } from "../store/stores.ts";
import type { Settings } from "./settings.ts";

export interface OpenStores extends Stores {
  close(): Promise<void>;
}

/** The stores of a server, which it creates if need be and keeps other servers off. */
export async function openForServer({ data }: Settings): Promise<OpenStores> {
  await createDataFolder(data);
  const unlock = lockDataFolder(data);
  try {
    const stores = await prepareStores(openEmbeddedStores(data));
    return { ...stores, close: () => closeStores(stores).finally(unlock) };
  } catch (error) {
    unlock();
    throw error;
  }
}

/** The stores of an existing installation, for an admin command, whether or not its server is running. */
export async function openForAdmin({ data }: Settings): Promise<OpenStores> {
  if (!existsSync(databaseFile(data))) {
    throw new InvalidArgumentError(`There is no Tome data in ${data}.`, {
      hint: "Give the server's data folder with --data or TOME_DATA.",
    });
  }
  const stores = await prepareStores(openEmbeddedStores(data));
  return { ...stores, close: () => closeStores(stores) };
}
