import { mkdirSync, symlinkSync } from "node:fs";
import { transform } from "esbuild";
import { runProgram } from "./support/cli.ts";
import { expect, test } from "./support/cli-fixtures.ts";
import { examplesIn, inProject } from "./support/docs.ts";
import { startServer, TOME_BIN } from "./support/server.ts";

test("the SDK's examples print what their comments say", async ({ tome }) => {
  mkdirSync(tome.local("node_modules"));
  symlinkSync(inProject(""), tome.local("node_modules/tome-volumes"));
  for (const example of examplesIn("docs/sdk.md", "ts")) {
    tome.writeLocal({ "example.mjs": (await transform(example, { loader: "ts", target: "node20" })).code });
    const { code, stdout, stderr } = await runProgram(process.execPath, ["example.mjs"], tome);
    const promised = [...example.matchAll(/\/\/ → (.*\n)/g)].map(([, line]) => line).join("");
    expect({ code, stdout, stderr }, example).toEqual({ code: 0, stdout: promised, stderr: "" });
  }
});

test("the SDK's examples pass the type checker", async ({ tome }) => {
  const compilerOptions = {
    incremental: false,
    paths: { "tome-volumes": [inProject("lib/sdk/index.ts")] },
    typeRoots: [inProject("node_modules/@types")],
  };
  tome.writeLocal({
    ...Object.fromEntries(examplesIn("docs/sdk.md", "ts").map((example, index) => [`${index}.ts`, example])),
    "tsconfig.json": JSON.stringify({ extends: inProject("tsconfig.json"), compilerOptions, include: ["*.ts"] }),
  });
  expect(await runProgram(inProject("node_modules/.bin/tsc"), [], tome)).toMatchObject({ code: 0, stdout: "" });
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
