import { statSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./run.mjs";

const changedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Installs the dependencies unless they are newer than the lock file. */
export async function ensureInstalled() {
  if (changedAt("node_modules/.package-lock.json") >= changedAt("package-lock.json")) return;
  console.error("Installing dependencies…");
  await run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund"]);
}
