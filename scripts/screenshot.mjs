// Takes the picture of the dashboard that the README shows.
import { ensureInstalled } from "./lib/install.mjs";
import { ensureBuilt } from "./lib/products.mjs";
import { runTypeScript } from "./lib/typescript.mjs";

await ensureInstalled();
if (!process.argv.includes("--no-build")) await ensureBuilt();
await runTypeScript("scripts/screenshot/main.ts");
