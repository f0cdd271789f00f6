import { Command } from "commander";
import { registerList } from "./commands/list.ts";

/**
 * Every command, under its heading in the help. All these files load at each start,
 * so they import heavy code inside their actions.
 */
const COMMANDS: Record<string, ((program: Command) => void)[]> = {
  "Server and login:": [
    // serve, login, logout, dashboard
  ],
  "Volumes:": [registerList],
  "Files:": [
    // ls, put, get, cp, mv, rm, mkdir, preview
  ],
  "History:": [
    // log, diff, restore, purge
  ],
  "Mounts and programs:": [
    // mount, commit, reload, status, run, shell
  ],
  "Administration:": [
    // token, audit, check, gc, admin
  ],
};

export function createProgram(): Command {
  const program = new Command("tome")
    .description("Volumes: file trees for weights, checkpoints and datasets.")
    .version(process.env.TOME_VERSION ?? "unbuilt", "-V, --version", "print Tome's version")
    .helpOption("-h, --help", "show this help")
    .helpCommand(false)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .showHelpAfterError("hint: Add --help for the usage and examples.")
    .enablePositionalOptions()
    .exitOverride();
  for (const [heading, commands] of Object.entries(COMMANDS)) {
    program.commandsGroup(heading);
    for (const register of commands) register(program);
  }
  return program.commandsGroup("Help:").helpCommand("help [command]", "show a command's options and examples");
}
