// Builds the dashboard, CLI and SDK. With --code, only the CLI and SDK; with --if-stale, only after a change.
import { buildAll, buildCode, ensureBuilt } from "./lib/products.mjs";

if (process.argv.includes("--code")) await buildCode();
else if (process.argv.includes("--if-stale")) await ensureBuilt();
else await buildAll();
