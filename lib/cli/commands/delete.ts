import type { Command } from "commander";
import { formatBytes, formatCount, quoted } from "../../core/format.ts";
import type { VolumeInfo } from "../../core/wire/volumes.ts";
import { connect } from "../connect.ts";
import { type EnvOptions, envOption, examples, yesOption } from "../options.ts";
import { confirm } from "../prompt.ts";
import { note } from "../terminal.ts";

interface Options extends EnvOptions {
  yes?: boolean;
  allowMissing?: boolean;
  force?: boolean;
}

export function registerDelete(program: Command): void {
  program
    .command("delete")
    .description("erase a volume and its history, for good")
    .argument("<volume>", "a volume's name or id")
    .addOption(yesOption())
    .option("--allow-missing", "succeed if there is no such volume")
    .option("--force", "delete it even while it is mounted")
    .addOption(envOption())
    .addHelpText("after", examples("tome delete scratch", "tome delete scratch --yes --allow-missing"))
    .action(async (name: string, options: Options) => {
      const { deleteVolume } = await import("../../sdk/volumes.ts");
      const { allowMissing, force } = options;
      const approve = ({ fileCount, usedBytes }: VolumeInfo) => {
        const contents = `${formatCount(fileCount, "file")} (${formatBytes(usedBytes)})`;
        return confirm(`Delete ${quoted(name)} with its ${contents} and its history? This cannot be undone.`, options);
      };
      const deleted = await deleteVolume(await connect(options), name, { allowMissing, force }, approve);
      note(deleted ? `Deleted ${quoted(name)}.` : `There is no volume ${quoted(name)}.`);
    });
}
