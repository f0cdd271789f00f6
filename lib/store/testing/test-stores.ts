import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createDataFolder } from "../data-folder.ts";
import { openStores } from "../open.ts";
import { closeStores, prepareStores } from "../stores.ts";
import { ON_CLUSTER, reserveServices } from "./test-services.ts";

/** A new, empty database and pack store, which `close` removes. */
export async function openTestStores() {
  const data = mkdtempSync(join(tmpdir(), "tome-test-"));
  await createDataFolder(data);
  const services = ON_CLUSTER ? await reserveServices() : undefined;
  const addresses = { data, databaseUrl: services?.databaseUrl, storageUrl: services?.storageUrl };
  const stores = await prepareStores(await openStores(addresses));
  return {
    ...stores,
    addresses,
    async close() {
      await closeStores(stores);
      await services?.remove();
      rmSync(data, { recursive: true, force: true });
    },
  };
}
