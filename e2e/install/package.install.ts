import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { CHECKOUT, expect, expectWorkingProduct, type Terminal, test } from "./support.ts";

const { version } = JSON.parse(readFileSync(join(CHECKOUT, "package.json"), "utf8"));

// Where no built SQLite can be fetched, this makes compiling it take seconds instead of minutes.
const QUICK_COMPILE = { variables: { CFLAGS: "-O0", CXXFLAGS: "-O0" } };

const SDK_PROGRAM = `
import { PathNotFoundError, Volume } from "tome-volumes";
import { compileExpression } from "tome-volumes/transform";

const volume = await Volume.lookup("first");
const sizes: number[] = (await volume.listdir("*.txt")).map((entry) => entry.size);
const missing = await volume.fs.read("absent").catch((error) => error instanceof PathNotFoundError);
console.log(sizes.join(), missing, typeof compileExpression);

// @ts-expect-error: if the types were lost, this would pass
export const wrong: string = (await volume.info()).head;
`;

const NOTE_CONNECTIONS = `
require("node:diagnostics_channel").subscribe("net.client.socket", () => {
  require("node:fs").appendFileSync(__dirname + "/connections", new Error().stack);
});`;

async function expectWorkingInstall(page: Page, terminal: Terminal) {
  const tome = "node_modules/.bin/tome";
  expect(await terminal.run("npx tome --version")).toBe(version);
  const describeFiles = () => terminal.run("find node_modules -printf '%p %s %T@\\n' | sort | sha256sum");
  const installed = await describeFiles();

  writeFileSync(join(terminal.home, "note-connections.cjs"), NOTE_CONNECTIONS);
  const variables = { NODE_OPTIONS: `--require ${terminal.home}/note-connections.cjs` };
  const server = await terminal.serve(`${tome} serve --port 0`, { variables });
  await expectWorkingProduct(page, terminal, tome, server);

  writeFileSync(join(terminal.folder, "program.mts"), SDK_PROGRAM);
  const types = `--typeRoots "${CHECKOUT}/node_modules/@types" --types node`;
  await terminal.run(
    `"${CHECKOUT}/node_modules/.bin/tsc" --strict --module nodenext --target esnext ${types} program.mts`,
  );
  expect(await terminal.run("node program.mjs")).toBe("6 true function");

  await page.close();
  await server.stop();
  expect(server.output()).not.toMatch(/Error:|"level":"?(warn|error|[45]0)/);
  expect(await describeFiles(), "nothing is written among the packages").toBe(installed);
  expect(existsSync(join(terminal.home, "connections")), "the server calls nobody").toBe(false);
}

test("the tarball installs in an empty folder", async ({ page, terminal }) => {
  const tarball = await terminal.run(`npm pack --silent --pack-destination "${terminal.home}"`, { cwd: CHECKOUT });
  expect(tarball).toBe(`tome-volumes-${version}.tgz`);
  await terminal.run(`npm install --prefix . --prefer-offline ../${tarball}`, QUICK_COMPILE);
  await expectWorkingInstall(page, terminal);

  await terminal.run("rm -r node_modules/better-sqlite3/build");
  expect(await terminal.run("! npx tome serve --port 0 2>&1")).toMatch(
    /^error: SQLite's driver is not built.*\nhint: .*$/,
  );
});

test("a git URL installs in an empty folder", async ({ page, terminal }) => {
  // A repository of the files as they are now, committed or not.
  await terminal.run(`git init --quiet ../source && cd ../source
    git --work-tree="${CHECKOUT}" add --all
    git -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit --quiet --message Source`);
  await terminal.run(`npm install --prefix . --prefer-offline "git+file://${terminal.home}/source"`, QUICK_COMPILE);
  await expectWorkingInstall(page, terminal);
});
