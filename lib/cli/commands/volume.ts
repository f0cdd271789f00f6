import type { Command } from "commander";
import { shellQuote } from "../../core/commands.ts";
import { UsageError } from "../failure.ts";

/** People who come from Modal or microsandbox type `tome volume list`. */
export function registerVolume(program: Command): void {
  program
    .command("volume [words...]", { hidden: true })
    .helpOption(false)
    .allowUnknownOption()
    .action((words: string[]) => {
      const line = ["tome", ...(words.length > 0 ? words : ["--help"])].map(shellQuote).join(" ");
      throw new UsageError('Tome\'s commands do not start with "volume".', `Leave it out: ${line}`);
    });
}
