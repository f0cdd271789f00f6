import type { Command } from "commander";
import { quoted } from "../../core/format.ts";
import { connect } from "../connect.ts";
import { type EnvOptions, envOption, examples, yesOption } from "../options.ts";
import { reportCollection } from "../outcomes.ts";
import { confirm } from "../prompt.ts";
import { type ReportOptions, reporting } from "../report.ts";

interface Options extends EnvOptions, ReportOptions {
  yes?: boolean;
}

export function registerPurge(program: Command): void {
  reporting(program.command("purge").addOption(yesOption()))
    .description("erase a volume's history now; its files stay")
    .argument("<volume>", "a volume's name or id")
    .addOption(envOption())
    .addHelpText("after", examples("tome purge runs --yes"))
    .action(async (name: string, options: Options) => {
      const client = await connect(options);
      const { id } = await client.volume(name).info();
      await confirm(
        `Erase the history of ${quoted(name)}? Deleted and replaced files cannot be restored after that.`,
        options,
      );
      await reportCollection(await client.volume(id).purge(), options);
    });
}
