import { type Command, Option } from "commander";
import { quoted } from "../../core/format.ts";
import { connect } from "../connect.ts";
import { type EnvOptions, envOption, examples } from "../options.ts";
import { type ReportOptions, report, reporting } from "../report.ts";
import { note } from "../terminal.ts";
import { type SettingOptions, settingsOf, withSettings } from "../volume-options.ts";

interface Options extends EnvOptions, ReportOptions, SettingOptions {
  version?: "1" | "2";
  allowExisting?: boolean;
}

export function registerCreate(program: Command): void {
  const command = program
    .command("create")
    .description("create a volume")
    .argument("<name>", 'up to 64 letters, digits, ".", "_" and "-"')
    .addOption(new Option("--version <n>", "version 1 has no hard links and holds 500,000 entries").choices(["1", "2"]))
    .option("--allow-existing", "succeed if there is a volume of that name, and leave it as it is");
  reporting(withSettings(command))
    .addOption(envOption())
    .addHelpText("after", examples("tome create weights", "tome create runs --quota 102400 --label team=vision"))
    .action(async (name: string, options: Options) => {
      const client = await connect(options);
      const { allowExisting } = options;
      const version = options.version && (Number(options.version) as 1 | 2);
      const info = await client.createVolume(
        { name, version, allowExisting, ...settingsOf(options) },
        client.environment,
      );
      const place = `${quoted(name)} in ${info.environment}`;
      await report(info, options, () => note(allowExisting ? `The volume ${place} is ready.` : `Created ${place}.`));
    });
}
