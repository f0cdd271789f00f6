import type { Command } from "commander";
import { allPages } from "../../client/pages.ts";
import { formatBytes, formatNumber } from "../../core/format.ts";
import type { VolumeInfo } from "../../core/wire/volumes.ts";
import { connect } from "../connect.ts";
import { type EnvOptions, envOption, examples, parseCount, repeated } from "../options.ts";
import { type ReportOptions, reporting, reportList } from "../report.ts";
import { formatTime, tablePrinter } from "../table.ts";

interface Options extends EnvOptions, ReportOptions {
  label?: string[];
  limit?: number;
  createdBefore?: string;
}

export function registerList(program: Command): void {
  reporting(program.command("list"))
    .description("list volumes, newest first")
    .option("--label <key=value>", "only volumes with this label (repeatable)", repeated)
    .option("--limit <n>", "at most this many", parseCount)
    .option("--created-before <date>", "only volumes created before an ISO 8601 date or time")
    .addOption(envOption())
    .addHelpText("after", examples("tome list --label team=vision", "tome list --query '[].name'"))
    .action(async (options: Options) => {
      const client = await connect(options);
      const query = { env: client.environment, label: options.label, createdBefore: options.createdBefore };
      const pages = allPages((cursor) => client.listVolumes({ ...query, cursor }));
      await reportList(pages, options, {
        forPeople: tablePrinter<VolumeInfo>([
          { title: "Name", cell: (volume) => volume.name ?? volume.id },
          { title: "Size", cell: (volume) => formatBytes(volume.usedBytes), alignRight: true },
          { title: "Files", cell: (volume) => formatNumber(volume.fileCount), alignRight: true },
          { title: "Created", cell: (volume) => formatTime(volume.createdAt) },
        ]),
      });
    });
}
