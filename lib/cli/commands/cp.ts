import type { Command } from "commander";
import { envOption, examples } from "../options.ts";
import { reporting } from "../report.ts";

export function registerCp(program: Command): void {
  const command = program
    .command("cp")
    .description("copy within a volume; no bytes move")
    .usage("[options] <volume> <source...> <destination>")
    .argument("<volume>", "a volume's name or id")
    .argument("<paths...>", "the sources, then an existing directory or the new name")
    .option("-r, --recursive", "copy directories")
    .option("-f, --force", "replace files that are there");
  reporting(command)
    .addOption(envOption())
    .addHelpText("after", examples("tome cp runs run-7/last.pt best.pt -f", "tome cp runs run-7 run-8 archive/ -r"))
    .action(async (name, paths, options) => (await import("../relocate.ts")).relocate("copy", name, paths, options));
}
