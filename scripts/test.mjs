import { ensureBrowser } from "./lib/browser.mjs";
import { ensureInstalled } from "./lib/install.mjs";
import { ensureBuilt } from "./lib/products.mjs";
import { run } from "./lib/run.mjs";

// Test servers inherit the environment, and must never find a real installation in it.
for (const name of ["TOME_DATABASE_URL", "TOME_STORAGE_URL"]) delete process.env[name];

await ensureInstalled();
await ensureBuilt();
// With arguments, only the Vitest files that they name are run.
const only = process.argv.slice(2);
if (only.length === 0) ensureBrowser();
await run("vitest", ["run", ...only]);
if (only.length === 0) await run("playwright", ["test"]);
