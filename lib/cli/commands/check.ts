import type { Command } from "commander";
import { formatBytes, formatCount } from "../../core/format.ts";
import type { CheckFinding } from "../../core/wire/maintenance.ts";
import { connect } from "../connect.ts";
import { CommandError } from "../failure.ts";
import { type EnvOptions, envOption, examples } from "../options.ts";
import { type ReportOptions, report, reporting } from "../report.ts";
import { tablePrinter } from "../table.ts";
import { printLines, shownPath } from "../terminal.ts";

interface Options extends EnvOptions, ReportOptions {
  readData?: boolean;
}

const printProblems = tablePrinter<CheckFinding>([
  { title: "Volume", cell: ({ environment, volume }) => `${environment}/${volume}` },
  { title: "Path", cell: ({ path }) => (path === undefined ? "" : shownPath(path || "/")) },
  { title: "Commit", cell: ({ commit }) => String(commit ?? ""), alignRight: true },
  { title: "Problem", cell: ({ detail }) => detail },
]);

export function registerCheck(program: Command): void {
  reporting(program.command("check").option("--read-data", "also read and hash every block"))
    .description("verify volumes and name any damaged files")
    .argument("[volume]", "a volume's name or id (default: all)")
    .addOption(envOption())
    .addHelpText("after", examples("tome check", "tome check weights --read-data"))
    .action(async (volume: string | undefined, options: Options) => {
      const client = await connect(options);
      const result = await client.check({ volume, readData: options.readData }, client.environment);
      const counts = [
        formatCount(result.volumes, "volume"),
        formatCount(result.entries, "entry", "entries"),
        formatCount(result.blocks, "block"),
        ...(options.readData ? [`${formatBytes(result.bytesRead)} read`] : []),
      ].join(", ");
      await report(result, options, () =>
        result.ok ? printLines([`No problems: ${counts}.`]) : printProblems(result.problems),
      );
      if (result.ok) return;
      const healable = result.problems.some(({ kind }) => kind === "content");
      throw new CommandError(`Found ${formatCount(result.problems.length, "problem")} in ${counts}.`, {
        hint: healable ? "Put a good copy of each damaged file again, with -f, to heal it." : undefined,
      });
    });
}
