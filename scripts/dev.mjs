import { ensureInstalled } from "./lib/install.mjs";
import { ensureCode } from "./lib/products.mjs";
import { run } from "./lib/run.mjs";

await ensureInstalled();
await ensureCode();
await run("next", ["dev", "--hostname", "127.0.0.1", ...process.argv.slice(2)]);
