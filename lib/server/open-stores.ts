import { existsSync } from "node:fs";
import { InvalidArgumentError } from "../core/errors.ts";
import { createDataFolder, databaseFile, lockDataFolder, packsFolder } from "../store/data-folder.ts";
import { openStores } from "../store/open.ts";
import { closeStores, prepareStores, type Stores } from "../store/stores.ts";
import type { Settings } from "./settings.ts";

export interface OpenStores extends Stores {
  close(): Promise<void>;
}

/** The stores of a server, which it creates if need be. It keeps other servers off its data folder, if it uses one. */
export async function openForServer(settings: Settings): Promise<OpenStores> {
  const usesFolder = !settings.databaseUrl || !settings.storageUrl;
  if (usesFolder) await createDataFolder(settings.data);
  const unlock = usesFolder ? lockDataFolder(settings.data) : () => {};
  try {
    const stores = await prepareStores(await openStores(settings));
    return { ...stores, close: () => closeStores(stores).finally(unlock) };
  } catch (error) {
    unlock();
    throw error;
  }
}

/** The stores of an existing installation, for an admin command, whether or not its server is running. */
export async function openForAdmin(settings: Settings): Promise<OpenStores> {
  const { data, databaseUrl, storageUrl } = settings;
  if ((!databaseUrl && !existsSync(databaseFile(data))) || (!storageUrl && !existsSync(packsFolder(data)))) {
    throw new InvalidArgumentError(`There is no Tome data in ${data}.`, {
      hint: "Give the server's data folder with --data or TOME_DATA.",
    });
  }
  const stores = await prepareStores(await openStores(settings));
  return { ...stores, close: () => closeStores(stores) };
}
