import type { Command } from "commander";
import { UsageError } from "../failure.ts";
import { examples, parseAmount } from "../options.ts";
import { type SandboxFlags, withSandboxOptions } from "../sandbox-options.ts";

const HELP = `
The program sees this machine with the mounts added; a sandbox is not a security boundary. It needs Linux and bubblewrap.
Volumes are committed every few seconds and at the end. The exit status is the program's, or 124 after the timeout,
126 if it cannot be executed and 127 if it is not found.
${examples(
  "tome run --volume runs:/runs --volume datasets/cifar:/data:ro -- python train.py",
  "tome run --tmpfs /scratch:512 --bind ./src:/src:ro --timeout 3600 -- make -C /src",
)}`;

export function registerRun(program: Command): void {
  withSandboxOptions(program.command("run"))
    .description("run a program with volumes at the paths that it expects")
    .argument("<command>", "the program")
    .argument("[args...]", "its arguments")
    .option("--timeout <seconds>", "end the program after this long", parseAmount)
    .passThroughOptions()
    .addHelpText("after", HELP)
    .action(async (command: string, args: string[], options: SandboxFlags & { timeout?: number }) => {
      if (options.timeout === 0) throw new UsageError("The timeout must be more than 0 seconds.");
      const { runInSandbox } = await import("../run-in-sandbox.ts");
      await runInSandbox(command, args, options);
    });
}
