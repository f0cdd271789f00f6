import type { Command } from "commander";
import { formatBytes, formatNumber } from "../../core/format.ts";
import type { VolumeInfo } from "../../core/wire/volumes.ts";
import { connect } from "../connect.ts";
import { type EnvOptions, envOption, examples, parseCount } from "../options.ts";
import { type ReportOptions, reporting, reportList } from "../report.ts";
import { formatTime, tablePrinter } from "../table.ts";
import { formatLabels } from "../volume-options.ts";

interface Options extends EnvOptions, ReportOptions {
  label?: Record<string, string | true>;
  limit?: number;
  createdBefore?: string;
}

function parseFilter(text: string, earlier: Options["label"]): Options["label"] {
  const [key = "", ...value] = text.split("=");
  return { ...earlier, [key]: value.length === 0 || value.join("=") };
}

export function registerList(program: Command): void {
  const command = program
    .command("list")
    .description("list volumes, newest first")
    .option("--label <key[=value]>", "only volumes with this label (repeatable)", parseFilter)
    .option("--limit <n>", "at most this many", parseCount)
    .option("--created-before <date>", "only volumes created before an ISO 8601 date or time");
  reporting(command)
    .addOption(envOption())
    .addHelpText("after", examples("tome list --label team=vision", "tome list --query '[].name'"))
    .action(async (options: Options) => {
      const { listVolumes } = await import("../../sdk/volumes.ts");
      const client = await connect(options);
      const { label: labels, limit: maxObjects, createdBefore } = options;
      const filtered = labels || createdBefore || maxObjects === 0;
      await reportList(listVolumes(client, { labels, maxObjects, createdBefore }), options, {
        whenEmpty: filtered
          ? "No volume matches."
          : `No volumes in ${client.environment}. \`tome create NAME\` makes one.`,
        forPeople: tablePrinter<VolumeInfo>([
          { title: "Name", cell: ({ name, id }) => name ?? id },
          { title: "Size", cell: ({ usedBytes }) => formatBytes(usedBytes), alignRight: true },
          { title: "Files", cell: ({ fileCount }) => formatNumber(fileCount), alignRight: true },
          { title: "Created", cell: ({ createdAt }) => formatTime(createdAt) },
          { title: "By", cell: ({ createdBy }) => createdBy },
          { title: "Labels", cell: ({ labels }) => formatLabels(labels) },
        ]),
      });
    });
}
