import type { Command } from "commander";
import { limitedPages } from "../../client/pages.ts";
import { describeDetail, describeTarget } from "../../core/audit.ts";
import { isoTime } from "../../core/time.ts";
import type { AuditEvent, AuditQuery } from "../../core/wire/audit.ts";
import { parseDuration } from "../access-options.ts";
import { connect } from "../connect.ts";
import { examples, parseCount } from "../options.ts";
import { type ReportOptions, reporting, reportList } from "../report.ts";
import { formatTime, tablePrinter } from "../table.ts";

function parseSince(text: string): string {
  return /^\d{4}-/.test(text) ? text : isoTime(Math.max(0, Date.now() - parseDuration(text)));
}

export function registerAudit(program: Command): void {
  const command = program
    .command("audit")
    .description("show who did what, newest first")
    .option("--action <action>", "only this action, such as volume.deleted, or kind, such as token")
    .option("--actor <name>", "only what this person did")
    .option("--volume <volume>", "only this volume, by id or by any name it has had")
    .option("--since <when>", "a duration such as 7d, or an ISO 8601 date or time", parseSince)
    .option("--limit <n>", "at most this many", parseCount);
  reporting(command)
    .addHelpText("after", examples("tome audit --since 7d", "tome audit --action volume.deleted --json"))
    .action(async (options: AuditQuery & ReportOptions) => {
      const { action, actor, volume, since, limit } = options;
      const { access } = await connect();
      const pages = limitedPages((page) => access.audit({ action, actor, volume, since, ...page }), limit);
      await reportList(pages, options, {
        whenEmpty: "No events.",
        forPeople: tablePrinter<AuditEvent>([
          { title: "When", cell: ({ createdAt }) => formatTime(createdAt) },
          { title: "Who", cell: ({ actor, token }) => (actor ?? "-") + (token ? ` (${token})` : "") },
          { title: "From", cell: ({ address }) => address ?? "-" },
          { title: "Action", cell: ({ action }) => action },
          { title: "Target", cell: describeTarget },
          { title: "Detail", cell: describeDetail },
        ]),
      });
    });
}
