import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { build, transform } from "esbuild";
import { has } from "./mounts/support.ts";
import { runProgram } from "./support/cli.ts";
import { expect, test } from "./support/cli-fixtures.ts";
import { examplesIn, inProject } from "./support/docs.ts";
import { startServer, TOME_BIN } from "./support/server.ts";

const SDK_PAGES = ["docs/sdk.md", "docs/mounts.md", "docs/coming-from.md", "docs/custom-routes.md"];

function installPackage(tome) {
  mkdirSync(tome.local("node_modules"));
  symlinkSync(inProject(""), tome.local("node_modules/tome-volumes"));
  symlinkSync(inProject("node_modules/zod"), tome.local("node_modules/zod"));
}

test.for(SDK_PAGES)("the SDK examples in %s print what their comments say", async (page, { tome, skip }) => {
  const examples = examplesIn(page, "ts");
  skip(examples.join().includes("Sandbox") && !has("bwrap"), "needs bubblewrap");
  installPackage(tome);
  for (const example of examples) {
    tome.writeLocal({ "example.mjs": (await transform(example, { loader: "ts", target: "node20" })).code });
    const { code, stdout, stderr } = await runProgram(process.execPath, ["example.mjs"], tome);
    const promised = [...example.matchAll(/\/\/ → (.*\n)/g)].map(([, line]) => line).join("");
    expect({ code, stdout, stderr }, example).toEqual({ code: 0, stdout: promised, stderr: "" });
  }
});

test("the SDK's examples pass the type checker against the package's declarations", async ({ tome }) => {
  const tsc = (...args) => runProgram(inProject("node_modules/.bin/tsc"), args, tome);
  if (!existsSync(inProject("dist/types"))) await tsc("--project", inProject("tsconfig.types.json"));
  installPackage(tome);
  const compilerOptions = {
    module: "nodenext",
    lib: ["es2023", "esnext.disposable"],
    types: ["node"],
    typeRoots: [inProject("node_modules/@types")],
    strict: true,
    noEmit: true,
  };
  const misuse = `import { Mount, Volume } from "tome-volumes";
    // @ts-expect-error
    Mount.disk("image", { format: "vhd" });
    // @ts-expect-error
    const size: string = (await Volume.fromName("a").info()).usedBytes;`;
  const examples = [...SDK_PAGES.flatMap((page) => examplesIn(page, "ts")), misuse];
  tome.writeLocal({
    ...Object.fromEntries(examples.map((example, index) => [`${index}.mts`, example])),
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["*.mts"] }),
  });
  expect(await tsc()).toMatchObject({ code: 0, stdout: "" });
});

test("importing the SDK loads no server code", async ({ tome }) => {
  const { metafile } = await build({
    entryPoints: [inProject("dist/sdk.js")],
    outdir: tome.cwd,
    bundle: true,
    write: false,
    metafile: true,
    platform: "node",
    format: "esm",
    packages: "external",
  });
  const code = Object.keys(metafile.inputs).map((path) => readFileSync(path, "utf8"));
  const areas = new Set([...code.join("\n").matchAll(/^\/\/ lib\/(\w+)\//gm)].map(([, area]) => area));
  expect([...areas].sort()).toEqual(["client", "core", "sdk"]);
});

test("the CLI's examples all succeed", async ({ tome, onTestFinished }) => {
  const server = await startServer();
  onTestFinished(server.stop);
  const script = [`tome() { node "${TOME_BIN}" "$@"; }`, ...examplesIn("docs/cli.md", "sh")].join("\n");
  const { code, stderr } = await runProgram("bash", ["-exo", "pipefail", "-c", script], {
    cwd: tome.cwd,
    env: server.env,
  });
  expect(code, stderr).toBe(0);
});
