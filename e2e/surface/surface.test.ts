import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { expect, test } from "vitest";
import { createProgram } from "../../lib/cli/program.ts";
import { runProgram } from "../support/cli.ts";
import { inProject } from "../support/docs.ts";
import { filesBelow, scratchFolder, scratchServer } from "../support/scratch.ts";
import { publicDeclarations } from "./declarations.ts";

// What users have built on. After a deliberate change, renew these with `npm run snapshots` and read the diff.

const { exports, dependencies } = JSON.parse(readFileSync(inProject("package.json"), "utf8"));

test("the OpenAPI document is as released", async () => {
  const { url } = await scratchServer();
  const document = await (await fetch(`${url}/api/v1/openapi.json`)).json();
  document.info.version = "VERSION";
  await expect(`${JSON.stringify(document, null, 2)}\n`).toMatchFileSnapshot("__snapshots__/openapi.json");
});

function helpOf(command: Command, line: string): string[] {
  let help = `$ ${line} --help\n`;
  const plain = { getOutHelpWidth: () => 120, getOutHasColors: () => false };
  command.configureOutput({ ...plain, writeOut: (text) => (help += text) }).outputHelp();
  const visible = command.createHelp().visibleCommands(command);
  const commands = command.commands.filter((below) => visible.includes(below));
  return [help, ...commands.flatMap((below) => helpOf(below, `${line} ${below.name()}`))];
}

test("every command's help is as released", async () => {
  await expect(helpOf(createProgram(), "tome").join("\n")).toMatchFileSnapshot("__snapshots__/cli.txt");
});

test("the package's exports, and their types, are as released", async () => {
  const types = scratchFolder();
  const flags = ["--project", inProject("tsconfig.types.json"), "--outDir", types];
  expect(await runProgram(inProject("node_modules/.bin/tsc"), flags)).toMatchObject({ code: 0, stdout: "" });

  const sections = [];
  for (const [path, entry] of Object.entries(exports).filter(([, entry]) => entry.types)) {
    const values = Object.keys(await import(inProject(entry.default))).sort();
    const declarations = publicDeclarations(join(types, entry.types.replace("./dist/types", "")));
    sections.push(
      `// ${join("tome-volumes", path)}\n${values.map((name) => `//   ${name}\n`).join("")}${declarations}`,
    );
  }
  await expect(sections.join("\n")).toMatchFileSnapshot("__snapshots__/exports.txt");
});

test("the package depends on what its code imports, and on nothing else", () => {
  const imported = filesBelow(inProject("dist"))
    .filter((file) => file.endsWith(".js"))
    .flatMap((file) => [
      ...readFileSync(file, "utf8").matchAll(/(?:^(?:import .*|\}) from |\bimport\()"((?:@[\w-]+\/)?[\w-]+)["/]/gm),
    ])
    .map(([, name]) => name);
  // SQLite is loaded out of the bundlers' sight, and Next.js needs React.
  expect([...new Set([...imported, "better-sqlite3", "react", "react-dom"])].sort()).toEqual(Object.keys(dependencies));
});
