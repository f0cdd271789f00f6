import type { Command } from "commander";
import { examples } from "../options.ts";
import { mountsOf, type SandboxFlags, withSandboxOptions } from "../sandbox-options.ts";
import { note } from "../terminal.ts";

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
      await runInSandbox(process.env.SHELL || "/bin/sh", options.cmd === undefined ? [] : ["-c", options.cmd], options);
    });
}
