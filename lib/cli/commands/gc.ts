import type { Command } from "commander";
import { connect } from "../connect.ts";
import { examples } from "../options.ts";
import { reportCollection } from "../outcomes.ts";
import { type ReportOptions, reporting } from "../report.ts";

interface Options extends ReportOptions {
  dryRun?: boolean;
}

export function registerGc(program: Command): void {
  reporting(program.command("gc").option("--dry-run", "only say what would be freed"))
    .description("free the space of expired history and abandoned uploads")
    .addHelpText("after", examples("tome gc --dry-run", "tome gc"))
    .action(async (options: Options) => {
      const client = await connect();
      await reportCollection(await client.collect({ dryRun: options.dryRun }), options);
    });
}
