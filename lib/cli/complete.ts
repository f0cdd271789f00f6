import type { Command, Option } from "commander";
import { SECOND } from "../core/time.ts";
import { ServerApi } from "../sdk/server-api.ts";

/** The only line of an answer that leaves the completion to the shell's own file names. */
const LOCAL_FILES = ":files";
const VOLUME_PATHS = ["path", "paths", "remote"];

/** Where the cursor is: in which command, after which arguments, and perhaps at an option's value. */
function locate(program: Command, before: string[]) {
  let command = program;
  let awaiting: Option | undefined;
  let environment: string | undefined;
  const operands: string[] = [];
  for (const word of before) {
    const subcommand = command.commands.find((candidate) => candidate.name() === word);
    if (awaiting) {
      if (awaiting.long === "--env") environment = word;
      awaiting = undefined;
    } else if (subcommand) command = subcommand;
    else if (!word.startsWith("-")) operands.push(word);
    else awaiting = command.options.find(({ long, short, required }) => required && (word === long || word === short));
  }
  return { command, awaiting, environment, operands };
}

async function candidates(program: Command, before: string[], word: string): Promise<string[]> {
  const { command, awaiting, environment, operands } = locate(program, before);
  const help = command.createHelp();
  if (!awaiting && word.startsWith("-")) return help.visibleOptions(command).flatMap(({ long }) => long ?? []);
  if (command.commands.length > 0) return help.visibleCommands(command).map((each) => each.name());

  const declared = command.registeredArguments;
  const target = awaiting ?? declared[operands.length] ?? declared.find(({ variadic }) => variadic);
  if (!target || target.argChoices) return target?.argChoices ?? [];
  const connect = () => new ServerApi({ environment, retries: 0, stallTimeout: 2 * SECOND });
  if (target.name() === "env") return (await connect().listEnvironments()).items.map(({ name }) => name);
  if (target.name() === "volume") {
    const client = connect();
    return (await client.listVolumes({ env: client.environment })).items.flatMap(({ name }) => name ?? []);
  }
  if (!VOLUME_PATHS.includes(target.name()) || !operands[0]) return [LOCAL_FILES];

  const directory = word.slice(0, word.lastIndexOf("/") + 1);
  const { items } = await connect().volume(operands[0]).entries({ path: directory });
  return items.map(({ path, type }) => directory + path.split("/").at(-1) + (type === "directory" ? "/" : ""));
}

/** What the last of `words` could become. A server that cannot be asked just offers nothing. */
export async function complete(program: Command, words: string[]): Promise<string[]> {
  const word = words.at(-1) ?? "";
  const all = await candidates(program, words.slice(0, -1), word).catch((): string[] => []);
  return all.filter((text) => text === LOCAL_FILES || (text.startsWith(word) && !/\p{Cc}/u.test(text)));
}
