import type { Command } from "commander";
import { envOption, examples } from "../options.ts";
import { reporting } from "../report.ts";

export function registerMv(program: Command): void {
  const command = program
    .command("mv")
    .description("move or rename within a volume")
    .usage("[options] <volume> <source...> <destination>")
    .argument("<volume>", "a volume's name or id")
    .argument("<paths...>", "the sources, then an existing directory or the new name")
    .option("-f, --force", "replace files that are there");
  reporting(command)
    .addOption(envOption())
    .addHelpText("after", examples("tome mv runs run-7 baseline", "tome mv runs run-8 run-9 archive/"))
    .action(async (name, paths, options) => (await import("../relocate.ts")).relocate("move", name, paths, options));
}
