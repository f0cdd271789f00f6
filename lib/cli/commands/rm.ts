import type { Command } from "commander";
import { connectVolume } from "../connect.ts";
import { type EnvOptions, envOption, examples } from "../options.ts";
import { describePaths, reportCommit } from "../outcomes.ts";
import { type ReportOptions, reporting } from "../report.ts";

interface Options extends EnvOptions, ReportOptions {
  recursive?: boolean;
}

export function registerRm(program: Command): void {
  reporting(program.command("rm").option("-r, --recursive", "remove directories with all they hold"))
    .description("remove files or directories; history keeps them")
    .argument("<volume>", "a volume's name or id")
    .argument("<paths...>", "what to remove, all in one commit")
    .addOption(envOption())
    .addHelpText("after", examples("tome rm runs run-7/last.pt", "tome rm runs run-8 run-9 -r"))
    .action(async (name: string, paths: string[], options: Options) => {
      const { commitOperations } = await import("../../client/staging.ts");
      const operations = [...new Set(paths)].map((path) => ({
        op: "remove" as const,
        path,
        recursive: options.recursive,
      }));
      const result = await commitOperations(await connectVolume(name, options), operations);
      await reportCommit(result, options, `Removed ${describePaths(paths)}`);
    });
}
