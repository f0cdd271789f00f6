import type { Command } from "commander";
import { quoted } from "../../core/format.ts";
import { connectVolume } from "../connect.ts";
import { UsageError } from "../failure.ts";
import { type EnvOptions, envOption, examples, repeated } from "../options.ts";
import { type ReportOptions, report, reporting } from "../report.ts";
import { note } from "../terminal.ts";
import { type SettingOptions, settingsOf, withSettings } from "../volume-options.ts";

interface Options extends EnvOptions, ReportOptions, SettingOptions {
  removeLabel?: string[];
}

export function registerUpdate(program: Command): void {
  const command = withSettings(program.command("update"))
    .description("change a volume's quota, retention or labels")
    .argument("<volume>", "a volume's name or id")
    .option("--remove-label <key>", "remove a label (repeatable)", repeated);
  reporting(command)
    .addOption(envOption())
    .addHelpText("after", examples("tome update runs --quota 0 --retention 30", "tome update runs --remove-label team"))
    .action(async (name: string, options: Options) => {
      const { quota, retention, label, removeLabel } = options;
      if ((quota ?? retention ?? label ?? removeLabel) === undefined) {
        throw new UsageError("No change was given.", "Add --quota, --retention, --label or --remove-label.");
      }
      const labels = { ...Object.fromEntries((removeLabel ?? []).map((key) => [key, null])), ...label };
      const volume = await connectVolume(name, options);
      const info = await volume.update({ ...settingsOf(options), labels });
      await report(info, options, () => note(`Updated ${quoted(name)}.`));
    });
}
