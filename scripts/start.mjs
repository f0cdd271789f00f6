import { join } from "node:path";
import { ensureInstalled } from "./lib/install.mjs";
import { ensureBuilt } from "./lib/products.mjs";
import { root } from "./lib/run.mjs";

await ensureInstalled();
await ensureBuilt();
// In this process, so that signals reach the server itself.
process.env.UV_THREADPOOL_SIZE ??= "16";
process.argv.splice(1, 1, join(root, "bin", "tome.cjs"), "serve");
await import("../bin/tome.cjs");
