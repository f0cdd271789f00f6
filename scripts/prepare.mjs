// npm runs this after installing in a checkout, before packing, and twice for an install from git: it builds once.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { install } from "./lib/install.mjs";
import { ensureBuilt } from "./lib/products.mjs";
import { root } from "./lib/run.mjs";

const { env } = process;
if (env.TOME_SKIP_BUILD) process.exit();

// So does each `npx tome` in a checkout, which must not replace the build under a running server.
if (env.npm_command === "exec" && existsSync(join(root, "dist", "cli", "main.js"))) process.exit();

// npm passes --global on to the install that prepares its clone, and would leave a link to that temporary folder.
if (env._PACOTE_NO_PREPARE_ && env.npm_config_global === "true") {
  console.error("error: npm cannot build a package from a git URL and install it globally in one step.");
  console.error('hint: Run `npm install --global "./$(npm pack --silent URL)"`.');
  process.exit(1);
}

if (!existsSync(join(root, "node_modules", "esbuild"))) {
  const withoutTools = ["ci", "install"].includes(env.npm_command) && env.NODE_ENV === "production";
  if (withoutTools) {
    console.error("Tome was not built: that needs its development dependencies.");
    process.exit();
  }
  await install();
}
await ensureBuilt();
