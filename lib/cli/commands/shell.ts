import { existsSync, realpathSync } from "node:fs";
import { basename } from "node:path";
import type { Command } from "commander";
import { examples } from "../options.ts";
import { mountsOf, type SandboxFlags, withSandboxOptions } from "../sandbox-options.ts";
import { note } from "../terminal.ts";

/** With job control, dash ends in an error when it cannot hand the terminal back. */
function interactiveFlags(shell: string): string[] {
  return existsSync(shell) && basename(realpathSync(shell)) === "dash" ? ["+m"] : [];
}

export function registerShell(program: Command): void {
  withSandboxOptions(program.command("shell"))
    .description("open your shell with each volume at /mnt/VOL")
    .option("-c, --cmd <command>", "run this in the shell, then leave")
    .addHelpText(
      "after",
      examples("tome shell --volume runs", "tome shell --volume old --volume new -c 'cp -a /mnt/old/. /mnt/new/'"),
    )
    .action(async (options: SandboxFlags & { cmd?: string }) => {
      const { runInSandbox } = await import("../run-in-sandbox.ts");
      const guests = mountsOf(options).map(([guest]) => guest);
      if (process.stderr.isTTY && options.cmd === undefined && guests.length > 0) {
        note(`Mounting ${guests.join(", ")}. Leaving the shell commits.`);
      }
      const shell = process.env.SHELL || (existsSync("/bin/bash") ? "/bin/bash" : "/bin/sh");
      await runInSandbox(shell, options.cmd === undefined ? interactiveFlags(shell) : ["-c", options.cmd], options);
    });
}
