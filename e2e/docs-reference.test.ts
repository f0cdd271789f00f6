import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fullPath } from "../lib/api/route.ts";
import { ROUTES } from "../lib/api/routes/index.ts";
import { ERROR_STATUS } from "../lib/core/errors.ts";
import { has } from "./mounts/support.ts";
import { runProgram } from "./support/cli.ts";
import { examplesIn, inProject } from "./support/docs.ts";
import { scratchFolder, scratchServer } from "./support/scratch.ts";
import { TOME_BIN } from "./support/server.ts";

const read = (page: string) => readFileSync(inProject(page), "utf8");

/** Runs a page's shell examples as one script. Each that ends in `# → text` must print that. */
async function expectExamplesWork(page: string, env = {}) {
  const server = await scratchServer({ env });
  const cwd = scratchFolder();
  const examples = examplesIn(page, "sh").join("\n");
  const promised = [...examples.matchAll(/# → (.*)/g)].map(([, text]) => text);
  // An alias, unlike a function, leaves the command's own process id in $!.
  const script = `alias tome='node "${TOME_BIN}"'\n${examples.replace(/# → .*/g, "; echo →")}`;
  const { code, stdout, stderr } = await runProgram("bash", ["-O", "expand_aliases", "-eo", "pipefail", "-c", script], {
    cwd,
    env: { ...server.env, TOME_DATA: server.data },
  });
  expect(code, stdout + stderr).toBe(0);
  const printed = stdout.split("→\n");
  expect(promised.map((text, index) => printed[index].trimEnd().slice(-text.length))).toEqual(promised);
  return cwd;
}

test("the HTTP API's examples print what their comments say", async ({ skip }) => {
  skip((await runProgram("sh", ["-c", "command -v curl && command -v jq"])).code !== 0, "needs curl and jq");
  const folder = await expectExamplesWork("docs/http-api.md");
  const [problem] = examplesIn("docs/http-api.md", "json");
  expect(JSON.parse(readFileSync(join(folder, "problem.json"), "utf8"))).toEqual(JSON.parse(problem));
});

test("the examples of history and backup all succeed", async () => {
  const folder = await expectExamplesWork("docs/history-and-backup.md");
  const { api } = await scratchServer({ data: join(folder, "backups", "monday") });
  expect(Buffer.from(await api.volume("runs").readFile("best.pt")).toString()).toBe("good\n");
});

test.runIf(has("bwrap", "qemu-img", "fuse2fs"))("the examples of mounts print what their comments say", async () => {
  await expectExamplesWork("docs/mounts.md");
});

test("the HTTP API's page lists every route, with its role", () => {
  const rows = [...read("docs/http-api.md").matchAll(/^\| `([A-Z, ]+) (\S+)` +\| (\w+) /gm)];
  const listed = rows.flatMap(([, methods, path, role]) => {
    const address = path.startsWith("/api/") ? path : `/api/v1${path.replace("…", "/volumes/{volume}")}`;
    return methods.split(", ").flatMap((method) => (method === "HEAD" ? [] : `${method} ${address} ${role}`));
  });
  const served = ROUTES.map(
    (route) => `${route.method} ${fullPath(route)} ${route.permission.replace("public", "none")}`,
  );
  expect(listed.sort()).toEqual(served.sort());
});

test.runIf(has("curl"))("the examples of custom routes work, and a mistake is reported as shown", async () => {
  const page = "docs/custom-routes.md";
  const [[routes], [refusal]] = [examplesIn(page, "json"), examplesIn(page, "text")];
  const file = join(scratchFolder(), "routes.json");
  writeFileSync(file, routes);
  await expectExamplesWork(page, { TOME_ROUTES: file });
  writeFileSync(file, routes.replace(/"join.*"/, '"headers.X-Request-Id"'));
  await expect(scratchServer({ env: { TOME_ROUTES: file } })).rejects.toThrow(refusal.replace("routes.json", file));
});

test("the README's first commands bring a folder there and back", async () => {
  const [server, cwd] = [await scratchServer(), scratchFolder()];
  cpSync(inProject("docs"), join(cwd, "docs"), { recursive: true });
  const example = examplesIn("README.md", "sh").find((code) => code.startsWith("npx tome"));
  const script = `${example.replace("/tmp/", "").replaceAll("npx tome", `node "${TOME_BIN}"`)}diff -r docs docs-copy`;
  const { code, stdout, stderr } = await runProgram("bash", ["-ec", script], { cwd, env: server.env });
  expect(code, stdout + stderr).toBe(0);
});

test.for(["operation", "security", "previews"])("the examples of %s work", async (page) => {
  await expectExamplesWork(`docs/${page}.md`);
});

test("the HTTP API's page lists every error that a server can answer with", () => {
  const rows = [...read("docs/http-api.md").matchAll(/^\| (\d{3}) +\| (.*?) \|/gm)];
  const listed = rows.flatMap(([, status, codes]) => codes.match(/\w+/g).map((code) => [code, Number(status)]));
  expect(Object.fromEntries(listed)).toEqual(ERROR_STATUS);
});
