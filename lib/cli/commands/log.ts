import type { Command } from "commander";
import { limitedPages } from "../../client/pages.ts";
import { formatNumber } from "../../core/format.ts";
import type { Action, CommitInfo } from "../../core/wire/history.ts";
import { connectVolume } from "../connect.ts";
import { type EnvOptions, envOption, examples, parseCount } from "../options.ts";
import { type ReportOptions, reporting, reportList } from "../report.ts";
import { formatTime, tablePrinter } from "../table.ts";
import { shownPath } from "../terminal.ts";

interface Options extends EnvOptions, ReportOptions {
  limit?: number;
}

function describeAction({ action, path, from }: Action): string {
  return `${action} ${from === undefined ? "" : `${shownPath(from)} to `}${shownPath(path || "/")}`;
}

function describeCommit({ actions: [first], actionCount }: CommitInfo): string {
  if (!first) return "";
  return describeAction(first) + (actionCount > 1 ? `, and ${formatNumber(actionCount - 1)} more` : "");
}

export function registerLog(program: Command): void {
  reporting(program.command("log").option("--limit <n>", "at most this many", parseCount))
    .description("list a volume's commits, newest first")
    .argument("<volume>", "a volume's name or id")
    .argument("[path]", "only commits that changed this path")
    .addOption(envOption())
    .addHelpText("after", examples("tome log runs --limit 20", "tome log runs best.pt"))
    .action(async (name: string, path: string | undefined, options: Options) => {
      const volume = await connectVolume(name, options);
      const pages = limitedPages((page) => volume.commits({ path, ...page }), options.limit);
      await reportList(pages, options, {
        whenEmpty: "No commits.",
        forPeople: tablePrinter<CommitInfo>([
          { title: "Commit", cell: ({ commit }) => String(commit), alignRight: true },
          { title: "When", cell: ({ createdAt }) => formatTime(createdAt) },
          { title: "By", cell: ({ createdBy }) => createdBy },
          { title: "Change", cell: describeCommit },
        ]),
      });
    });
}
