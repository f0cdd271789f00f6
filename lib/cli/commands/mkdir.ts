import type { Command } from "commander";
import { quoted } from "../../core/format.ts";
import { connectVolume } from "../connect.ts";
import { type EnvOptions, envOption, examples } from "../options.ts";
import { reportCommit } from "../outcomes.ts";
import { type ReportOptions, reporting } from "../report.ts";

export function registerMkdir(program: Command): void {
  reporting(program.command("mkdir"))
    .description("make a directory and its parents")
    .argument("<volume>", "a volume's name or id")
    .argument("<path>", "the directory")
    .addOption(envOption())
    .addHelpText("after", examples("tome mkdir runs archive/2025"))
    .action(async (name: string, path: string, options: EnvOptions & ReportOptions) => {
      const volume = await connectVolume(name, options);
      await reportCommit(await volume.commit({ operations: [{ op: "mkdir", path }] }), options, `Made ${quoted(path)}`);
    });
}
