import type { Command } from "commander";
import { formatBytes, formatCount, formatNumber } from "../../core/format.ts";
import { MiB } from "../../core/limits.ts";
import { connectVolume } from "../connect.ts";
import { type EnvOptions, envOption, examples } from "../options.ts";
import { type ReportOptions, report, reporting } from "../report.ts";
import { formatTime, printFacts } from "../table.ts";
import { formatLabels } from "../volume-options.ts";

export function registerInfo(program: Command): void {
  reporting(program.command("info"))
    .description("show a volume's size and settings")
    .argument("<volume>", "a volume's name or id")
    .addOption(envOption())
    .addHelpText("after", examples("tome info weights", "tome info weights --query usedBytes"))
    .action(async (name: string, options: EnvOptions & ReportOptions) => {
      const volume = await connectVolume(name, options);
      const info = await volume.info();
      await report(info, options, async () => {
        const { historyBytes, oldestCommit } = await volume.usage();
        await printFacts({
          Name: info.name ?? "none (ephemeral)",
          Id: info.id,
          Environment: info.environment,
          Version: String(info.version),
          Files: formatNumber(info.fileCount),
          Size: formatBytes(info.usedBytes),
          Quota: info.quotaMiB ? formatBytes(info.quotaMiB * MiB) : "none",
          Stored: `${formatBytes(info.storedBytes)}, of which history is ${formatBytes(historyBytes)}`,
          Head: `commit ${info.head}`,
          Retention: `${formatCount(info.retentionDays, "day")}, now back to commit ${oldestCommit}`,
          Labels: formatLabels(info.labels) || "none",
          Created: `${formatTime(info.createdAt)} by ${info.createdBy}`,
          Updated: formatTime(info.updatedAt),
        });
      });
    });
}
