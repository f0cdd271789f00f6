import type { Command } from "commander";
import { allPages } from "../../client/pages.ts";
import { formatBytes } from "../../core/format.ts";
import type { Change } from "../../core/wire/history.ts";
import { connectVolume } from "../connect.ts";
import { type EnvOptions, envOption, examples, parseCount } from "../options.ts";
import { type ReportOptions, reporting, reportList } from "../report.ts";
import { tablePrinter } from "../table.ts";
import { shownPath } from "../terminal.ts";

interface Options extends EnvOptions, ReportOptions {
  path?: string;
}

function describeSize({ before, after }: Change): string {
  const sizes = [before, after].flatMap((entry) => (entry?.type === "file" ? [formatBytes(entry.size)] : []));
  return [...new Set(sizes)].join(" -> ");
}

function describePath({ path, before, after }: Change): string {
  return shownPath((after ?? before)?.type === "directory" ? `${path}/` : path);
}

export function registerDiff(program: Command): void {
  reporting(program.command("diff").option("--path <path>", "only what is at or below this path"))
    .description("list what differs between two commits")
    .argument("<volume>", "a volume's name or id")
    .argument("<from>", "a commit", parseCount)
    .argument("[to]", "another commit (default: the head)", parseCount)
    .addOption(envOption())
    .addHelpText("after", examples("tome diff runs 12", "tome diff runs 12 15 --query '[].path'"))
    .action(async (name: string, from: number, to: number | undefined, options: Options) => {
      const volume = await connectVolume(name, options);
      const pages = allPages((cursor) => volume.diff({ from, to, path: options.path, cursor }));
      await reportList(pages, options, {
        whenEmpty: "No differences.",
        forPeople: tablePrinter<Change>([
          { title: "Change", cell: ({ change }) => change },
          { title: "Size", cell: describeSize, alignRight: true },
          { title: "Path", cell: describePath },
        ]),
      });
    });
}
