// The suites that need PostgreSQL and S3. Arguments go to Vitest, and leave the browser tests out.
import { join } from "node:path";
import { ensureBrowser } from "./lib/browser.mjs";
import { ensureInstalled } from "./lib/install.mjs";
import { ensureBuilt } from "./lib/products.mjs";
import { root } from "./lib/run.mjs";

const filters = process.argv.slice(2);
const tool = (name) => join(root, "node_modules", ".bin", name);
const programs = [[tool("vitest"), "run", ...filters]];
if (filters.length === 0) programs.push([tool("playwright"), "test", "e2e/cluster"]);

process.chdir(root);
await ensureInstalled();
await ensureBuilt();
ensureBrowser();
// Imported here because the AWS SDK may have been installed a moment ago.
const { runWithServices } = await import("./lib/services.mjs");
// Each test takes a schema and a prefix of its own, so no server may find the services by itself.
process.exitCode = await runWithServices(programs, (env) => ({
  ...env,
  TOME_DATABASE_URL: "",
  TOME_STORAGE_URL: "",
  TOME_TEST_DATABASE_URL: env.TOME_DATABASE_URL,
  TOME_TEST_STORAGE_URL: env.TOME_STORAGE_URL,
}));
