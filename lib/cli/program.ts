import { Command } from "commander";
import { registerAdmin } from "./commands/admin.ts";
import { registerAudit } from "./commands/audit.ts";
import { registerCheck } from "./commands/check.ts";
import { registerCommit } from "./commands/commit.ts";
import { registerCompletion } from "./commands/completion.ts";
import { registerCp } from "./commands/cp.ts";
import { registerCreate } from "./commands/create.ts";
import { registerDashboard } from "./commands/dashboard.ts";
import { registerDelete } from "./commands/delete.ts";
import { registerDiff } from "./commands/diff.ts";
import { registerGc } from "./commands/gc.ts";
import { registerGet } from "./commands/get.ts";
import { registerInfo } from "./commands/info.ts";
import { registerList } from "./commands/list.ts";
import { registerLog } from "./commands/log.ts";
import { registerLogin } from "./commands/login.ts";
import { registerLogout } from "./commands/logout.ts";
import { registerLs } from "./commands/ls.ts";
import { registerMkdir } from "./commands/mkdir.ts";
import { registerMount } from "./commands/mount.ts";
import { registerMv } from "./commands/mv.ts";
import { registerPeople } from "./commands/people.ts";
import { registerPreview } from "./commands/preview.ts";
import { registerPurge } from "./commands/purge.ts";
import { registerPut } from "./commands/put.ts";
import { registerReload } from "./commands/reload.ts";
import { registerRename } from "./commands/rename.ts";
import { registerRestore } from "./commands/restore.ts";
import { registerRm } from "./commands/rm.ts";
import { registerRun } from "./commands/run.ts";
import { registerServe } from "./commands/serve.ts";
import { registerShell } from "./commands/shell.ts";
import { registerStatus } from "./commands/status.ts";
import { registerToken } from "./commands/token.ts";
import { registerUpdate } from "./commands/update.ts";
import { registerUpgrade } from "./commands/upgrade.ts";
import { registerVolume } from "./commands/volume.ts";

/**
 * Every command, under its heading in the help. All these files load at each start,
 * so they import heavy code inside their actions.
 */
const COMMANDS: Record<string, ((program: Command) => void)[]> = {
  "Server and login:": [registerServe, registerLogin, registerLogout, registerDashboard],
  "Volumes:": [
    registerCreate,
    registerList,
    registerInfo,
    registerUpdate,
    registerUpgrade,
    registerRename,
    registerDelete,
  ],
  "Files:": [registerLs, registerPut, registerGet, registerCp, registerMv, registerRm, registerMkdir, registerPreview],
  "History:": [registerLog, registerDiff, registerRestore, registerPurge],
  "Mounts and programs:": [registerMount, registerCommit, registerReload, registerStatus, registerRun, registerShell],
  "Access:": [registerToken, registerPeople, registerAudit],
  "Administration:": [registerCheck, registerGc, registerAdmin],
  "Help:": [registerCompletion, registerVolume],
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
  return program.helpCommand("help [command]", "show a command's options and examples");
}
