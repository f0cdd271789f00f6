import { ensureBrowser } from "./lib/browser.mjs";
import { ensureInstalled } from "./lib/install.mjs";
import { ensureBuilt } from "./lib/products.mjs";
import { run } from "./lib/run.mjs";

await ensureInstalled();
await ensureBuilt();
ensureBrowser();
await run("vitest", ["run"]);
await run("playwright", ["test"]);
