import type { Command } from "commander";
import { formatCount } from "../../core/format.ts";
import { checkedCounts, printProblems } from "../check-report.ts";
import { connect } from "../connect.ts";
import { CommandError } from "../failure.ts";
import { type EnvOptions, envOption, examples } from "../options.ts";
import { type ReportOptions, report, reporting } from "../report.ts";
import { printLines } from "../terminal.ts";

interface Options extends EnvOptions, ReportOptions {
  readData?: boolean;
}

export function registerCheck(program: Command): void {
  reporting(program.command("check").option("--read-data", "also read and hash every block"))
    .description("verify volumes and name any damaged files")
    .argument("[volume]", "a volume's name or id (default: all)")
    .addOption(envOption())
    .addHelpText("after", examples("tome check", "tome check weights --read-data"))
    .action(async (volume: string | undefined, options: Options) => {
      const client = await connect(options);
      const result = await client.check({ volume, readData: options.readData }, client.environment);
      const counts = checkedCounts(result, options);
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
