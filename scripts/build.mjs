// Builds the dashboard, CLI and SDK. With --code, only the CLI and SDK.
import { buildAll, buildCode } from "./lib/products.mjs";

if (process.argv.includes("--code")) await buildCode();
else await buildAll();
