// Real installs from a tarball and from a git URL, and Next.js's own servers. Arguments go to Playwright.
import { ensureBrowser } from "./lib/browser.mjs";
import { ensureInstalled } from "./lib/install.mjs";
import { ensureBuilt } from "./lib/products.mjs";
import { run } from "./lib/run.mjs";

await ensureInstalled();
await ensureBuilt();
ensureBrowser();
await run("playwright", ["test", "--config", "e2e/install", ...process.argv.slice(2)]);
