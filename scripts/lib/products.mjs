import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { root, run } from "./run.mjs";

const STAMP = join(root, "dist", "sources.sha256");
const SOURCE_FOLDERS = ["app", "components", "lib", "scripts/lib"];
const SOURCE_FILES = ["package.json", "package-lock.json", "next.config.js", "instrumentation.ts", "proxy.ts"];

function fingerprint() {
  const files = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, withFileTypes: true }),
  )
    .filter((entry) => entry.isFile() && !entry.name.includes(".test."))
    .map((entry) => relative(root, join(entry.parentPath, entry.name)));
  const hash = createHash("sha256").update(process.env.TOME_BASE_PATH ?? "");
  for (const file of [...files.sort(), ...SOURCE_FILES]) hash.update(file).update(readFileSync(join(root, file)));
  return hash.digest("hex");
}

export async function buildCode() {
  // Imported here because esbuild may have been installed a moment ago.
  const { bundle } = await import("./bundle.mjs");
  await bundle();
}

export async function buildAll() {
  const sources = fingerprint();
  await buildCode();
  await run("tsc", ["--project", "tsconfig.types.json"]);
  await run("next", ["build"]);
  writeFileSync(STAMP, sources);
}

function isBuilt() {
  const built = existsSync(STAMP) && existsSync(join(root, ".next", "BUILD_ID"));
  return built && readFileSync(STAMP, "utf8") === fingerprint();
}

/** For `next dev`, which needs no built dashboard. A whole build that is current stays. */
export async function ensureCode() {
  if (!isBuilt()) await buildCode();
}

export async function ensureBuilt() {
  if (isBuilt()) return;
  console.error("Building…");
  await buildAll();
}
