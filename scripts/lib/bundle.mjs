import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { root } from "./run.mjs";

const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

const common = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20.19",
  format: "esm",
  logLevel: "warning",
  define: { "process.env.TOME_VERSION": JSON.stringify(version) },
};

const present = (entries) =>
  Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(join(root, file))));

/** Builds the CLI (with the server inside it) and the SDK into dist/. */
export async function bundle() {
  rmSync(join(root, "dist"), { recursive: true, force: true });
  await build({
    ...common,
    entryPoints: present({
      "cli/main": "lib/cli/main.ts",
      sdk: "lib/sdk/index.ts",
      transform: "lib/transform/index.ts",
    }),
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    splitting: true,
    packages: "external",
  });
}
