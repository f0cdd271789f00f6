import type { Command } from "commander";
import type { MountReloadResult } from "../../sdk/mount/results.ts";
import { CommandError } from "../failure.ts";
import { chosenMounts, DIRECTORY_HELP, describeWork, namePaths, warnOfSkipped } from "../mounts.ts";
import { examples } from "../options.ts";
import { type ReportOptions, report, reporting } from "../report.ts";
import { note, shownPath } from "../terminal.ts";

const HELP = `
Local changes that are not committed stay. It fails while a program has a file in the mount open.
${examples("tome reload ./runs")}`;

export function registerReload(program: Command): void {
  reporting(program.command("reload"))
    .description("bring others' commits into a mount")
    .argument("[dir]", DIRECTORY_HELP)
    .addHelpText("after", HELP)
    .action(async (directory: string | undefined, options: ReportOptions) => {
      const { askMount } = await import("../../sdk/mount/reach.ts");
      const results: MountReloadResult[] = [];
      for (const mount of await chosenMounts(directory)) {
        results.push(await askMount(mount, "reload"));
      }
      const skipped = results.flatMap((result) => result.skipped);
      warnOfSkipped(skipped);
      await report(results.length === 1 ? results[0] : results, options, () => {
        for (const { path, commit, shadowed, ...work } of results) {
          note(`Reloaded ${shownPath(path)}: ${describeWork(work)} (commit ${commit}).`);
          if (shadowed.length > 0) note(`Local changes shadow the volume's: ${namePaths(shadowed)}.`);
        }
      });
      if (skipped.length > 0) throw new CommandError(`Not reloaded: ${namePaths(skipped.map(({ path }) => path))}.`);
    });
}
