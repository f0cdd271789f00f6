import type { Command } from "commander";
import { quoted } from "../../core/format.ts";
import { connectVolume } from "../connect.ts";
import { atOption, type EnvOptions, envOption, examples } from "../options.ts";
import { reportCommit } from "../outcomes.ts";
import { type ReportOptions, reporting } from "../report.ts";

interface Options extends EnvOptions, ReportOptions {
  at: number;
}

export function registerRestore(program: Command): void {
  reporting(program.command("restore").addOption(atOption("the commit to go back to").makeOptionMandatory()))
    .description("bring back an earlier state, as a new commit")
    .argument("<volume>", "a volume's name or id")
    .argument("[path]", "a file or directory", "/")
    .addOption(envOption())
    .addHelpText("after", examples("tome restore runs best.pt --at 12", "tome restore runs --at 12"))
    .action(async (name: string, path: string, options: Options) => {
      const volume = await connectVolume(name, options);
      const { at } = options;
      // Replacing what is there is the point of a restore, and that stays in history.
      const result = await volume.commit({ operations: [{ op: "restore", path, at, force: true }] });
      await reportCommit(result, options, `Restored ${quoted(path)} from commit ${at}`);
    });
}
