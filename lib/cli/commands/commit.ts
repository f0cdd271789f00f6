import type { Command } from "commander";
import type { MountCommitResult } from "../../sdk/mount/results.ts";
import { conflictAt } from "../../sdk/mount/warnings.ts";
import { chosenMounts, DIRECTORY_HELP, notCommitted, noteCommit, warn, warnOfSkipped } from "../mounts.ts";
import { examples } from "../options.ts";
import { type ReportOptions, report, reporting } from "../report.ts";
import { shownPath } from "../terminal.ts";

const HELP = `
It also commits what a mount left behind when it was killed or its final commit failed.
${examples("tome commit ./runs", "tome commit --query commit")}`;

export function registerCommit(program: Command): void {
  reporting(program.command("commit"))
    .description("make a mount's changes visible to others now")
    .argument("[dir]", DIRECTORY_HELP)
    .addHelpText("after", HELP)
    .action(async (directory: string | undefined, options: ReportOptions) => {
      const { askMount } = await import("../../sdk/mount/reach.ts");
      const mounts = await chosenMounts(directory);
      const writable = mounts.filter(({ header }) => !header.readOnly);
      const results: MountCommitResult[] = [];
      for (const mount of writable.length > 0 ? writable : mounts) {
        results.push(await askMount(mount, "commit"));
      }
      for (const { skipped, conflicts, commit } of results) {
        warnOfSkipped(skipped);
        for (const path of conflicts) warn(conflictAt(path, commit));
      }
      await report(results.length === 1 ? results[0] : results, options, () => {
        for (const result of results) noteCommit(shownPath(result.path), result);
      });
      const partial = results.find(({ skipped }) => skipped.length > 0);
      if (partial) throw notCommitted(partial.skipped, partial.path);
    });
}
