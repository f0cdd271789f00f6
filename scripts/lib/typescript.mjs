import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "./run.mjs";

/** Runs a TypeScript program of this project in this process. Node 20 cannot do that by itself. */
export async function runTypeScript(entry) {
  const { build } = await import("esbuild");
  // Two folders deep, like the test helpers that find the CLI from their own address.
  const outfile = join(root, ".cache", basename(dirname(entry)), "main.mjs");
  const forNode = { bundle: true, platform: "node", target: "node20.19", format: "esm", packages: "external" };
  await build({ ...forNode, absWorkingDir: root, entryPoints: [entry], outfile });
  await import(pathToFileURL(outfile).href);
}
