#!/usr/bin/env node
// CommonJS, because the pool's size is fixed at its first use, and loading an ES module uses it.
process.env.UV_THREADPOOL_SIZE ??= "16";

import("../dist/cli/main.js").catch((error) => {
  if (error.code !== "ERR_MODULE_NOT_FOUND" || !error.url?.endsWith("dist/cli/main.js")) throw error;
  console.error("error: Tome is not built yet.\nhint: Run `npm run build` in its folder.");
  process.exitCode = 1;
});
