import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder that holds package.json, the built dashboard and the CLI, wherever this code was bundled to. */
export function packageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  for (; folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, "bin", "tome.cjs"))) return folder;
  }
  // Inside Next.js's build this file's address may be made up; Next.js runs in the package's folder.
  return process.cwd();
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(join(packageRoot(), "package.json"), "utf8")).version;
}
