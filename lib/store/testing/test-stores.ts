import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createDataFolder, openEmbeddedStores } from "../data-folder.ts";
import { closeStores, prepareStores } from "../stores.ts";

/** A new, empty database and pack store, which `close` removes. */
export async function openTestStores() {
  const folder = mkdtempSync(join(tmpdir(), "tome-test-"));
  await createDataFolder(folder);
  const stores = await prepareStores(openEmbeddedStores(folder));
  return {
    ...stores,
    async close() {
      await closeStores(stores);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
