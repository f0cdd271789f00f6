import type { Command } from "commander";
import { quoted } from "../../core/format.ts";
import { connectVolume } from "../connect.ts";
import { type EnvOptions, envOption, examples } from "../options.ts";
import { type ReportOptions, report, reporting } from "../report.ts";
import { note } from "../terminal.ts";

export function registerUpgrade(program: Command): void {
  reporting(program.command("upgrade"))
    .description("move a volume to version 2, at once and in place")
    .argument("<volume>", "a volume's name or id")
    .addOption(envOption())
    .addHelpText("after", examples("tome upgrade datasets"))
    .action(async (name: string, options: EnvOptions & ReportOptions) => {
      const volume = await connectVolume(name, options);
      const info = await volume.update({ version: 2 });
      await report(info, options, () => note(`${quoted(name)} has version ${info.version}.`));
    });
}
