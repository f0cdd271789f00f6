import type { Command } from "commander";
import { quoted } from "../../core/format.ts";
import { connect } from "../connect.ts";
import { type EnvOptions, envOption, examples, yesOption } from "../options.ts";
import { confirm } from "../prompt.ts";
import { type ReportOptions, report, reporting } from "../report.ts";
import { note } from "../terminal.ts";

interface Options extends EnvOptions, ReportOptions {
  yes?: boolean;
}

export function registerRename(program: Command): void {
  reporting(program.command("rename").addOption(yesOption()))
    .description("rename a volume")
    .argument("<volume>", "a volume's name or id")
    .argument("<new-name>", "its new name")
    .addOption(envOption())
    .addHelpText("after", examples("tome rename weights weights-2025 --yes"))
    .action(async (name: string, newName: string, options: Options) => {
      const client = await connect(options);
      const { id } = await client.volume(name).info();
      await confirm(
        `Rename ${quoted(name)} to ${quoted(newName)}? Jobs that use the old name will not find it.`,
        options,
      );
      const info = await client.volume(id).update({ name: newName });
      await report(info, options, () => note(`Renamed ${quoted(name)} to ${quoted(newName)}.`));
    });
}
