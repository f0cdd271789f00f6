import { ensureInstalled } from "./lib/install.mjs";
import { buildCode } from "./lib/products.mjs";
import { run } from "./lib/run.mjs";

await ensureInstalled();
await buildCode();
await run("next", ["dev", "--hostname", "127.0.0.1", ...process.argv.slice(2)]);
