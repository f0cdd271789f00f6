import { statSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./run.mjs";

const changedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Installs the dependencies into the checkout, whatever npm command is running this, and builds nothing. */
export async function install() {
  console.error("Installing dependencies…");
  const flags = ["--include=dev", "--global=false", "--dry-run=false", "--json=false", "--no-audit", "--no-fund"];
  await run("npm", ["ci", ...flags], { TOME_SKIP_BUILD: "1" });
}

/** Installs the dependencies unless they are newer than the lock file. */
export async function ensureInstalled() {
  if (changedAt("node_modules/.package-lock.json") >= changedAt("package-lock.json")) return;
  await install();
}
