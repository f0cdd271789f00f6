import { readFileSync, rmSync } from "node:fs";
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

// CommonJS packages in a bundle require Node's own modules.
const DEFINE_REQUIRE = "const require = process.getBuiltinModule;";

/** Leaves packages to Node, but for commander: finding and loading its files took a tenth of a short command's time. */
const externalPackages = {
  name: "external-packages",
  setup(plugin) {
    plugin.onResolve({ filter: /^[^./]/ }, ({ path, kind }) =>
      path === "commander" || kind === "entry-point" ? undefined : { external: true },
    );
  },
};

const NEEDS_PACKAGE = `throw Object.assign(new Error("This single-file CLI holds no server."), {
  hint: "The serve and admin commands need the whole package, tome-volumes.",
});`;

/** Puts a refusal in place of each of lib/server's modules. */
const withoutServer = {
  name: "without-server",
  setup(plugin) {
    plugin.onLoad({ filter: /[\\/]server[\\/]/ }, ({ path }) =>
      path.startsWith(join(root, "lib", "server")) ? { contents: NEEDS_PACKAGE } : undefined,
    );
  },
};

/** The CLI as one file that runs with Node alone. */
function bundleSingleFile() {
  return build({
    ...common,
    entryPoints: ["lib/cli/main.ts"],
    outfile: "dist/tome.mjs",
    minifyWhitespace: true,
    banner: { js: `#!/usr/bin/env node\n${DEFINE_REQUIRE}` },
    plugins: [withoutServer],
  });
}

/** Builds the CLI (with the server inside it), the single-file CLI and the SDK into dist/. */
export async function bundle() {
  rmSync(join(root, "dist"), { recursive: true, force: true });
  await build({
    ...common,
    entryPoints: {
      "cli/main": "lib/cli/main.ts",
      sdk: "lib/sdk/index.ts",
      transform: "lib/transform/index.ts",
    },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    splitting: true,
    banner: { js: DEFINE_REQUIRE },
    plugins: [externalPackages],
  });
  await bundleSingleFile();
}
