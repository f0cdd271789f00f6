import type { Command } from "commander";
import { hasCode } from "../../core/errors.ts";
import { formatCount } from "../../core/format.ts";
import type { MountStatus } from "../../sdk/mount/results.ts";
import { chosenMounts, warn, warnOfSkipped } from "../mounts.ts";
import { examples } from "../options.ts";
import { type ReportOptions, report, reporting } from "../report.ts";
import { printFacts, tablePrinter } from "../table.ts";
import { note, shownPath } from "../terminal.ts";

const sourceOf = ({ volume, subPath }: MountStatus) => [volume.name ?? volume.id, subPath].filter(Boolean).join("/");
const stateOf = ({ live, readOnly }: MountStatus) => `${live ? "live" : "ended"}${readOnly ? ", read-only" : ""}`;

async function printOne(status: MountStatus): Promise<void> {
  const { path, commit, changes, skipped, error } = status;
  await printFacts({
    Mount: `${shownPath(path)} (${stateOf(status)})`,
    Volume: sourceOf(status),
    Commit: String(commit ?? "none yet"),
    Uncommitted: changes.length > 0 ? formatCount(changes.length, "change") : "nothing",
  });
  const columns = [
    { title: "", cell: ({ change }: MountStatus["changes"][number]) => `  ${change}` },
    { title: "", cell: (change: { path: string }) => shownPath(change.path) },
  ];
  await tablePrinter<MountStatus["changes"][number]>(columns, { heading: false })(changes);
  warnOfSkipped(skipped);
  if (error) warn({ detail: `The last commit failed. ${error}` });
}

async function printAll(statuses: MountStatus[]): Promise<void> {
  if (statuses.length === 0) note("This machine has no mounts.");
  await tablePrinter<MountStatus>([
    { title: "Volume", cell: sourceOf },
    { title: "State", cell: stateOf },
    { title: "Uncommitted", cell: ({ changes, skipped }) => String(changes.length + skipped.length), alignRight: true },
    { title: "Directory", cell: ({ path }) => shownPath(path) },
  ])(statuses);
}

export function registerStatus(program: Command): void {
  reporting(program.command("status"))
    .description("show what a mount has not committed, or list the mounts")
    .argument("[dir]", "a path in the mount (default: the current directory, else all mounts)")
    .addHelpText("after", examples("tome status", "tome status ./runs --query 'changes[].path'"))
    .action(async (directory: string | undefined, options: ReportOptions) => {
      const { allMounts, askMount, mountAround } = await import("../../sdk/mount/reach.ts");
      const isOne = directory !== undefined || mountAround(".") !== undefined;
      const statuses: MountStatus[] = [];
      for (const mount of await chosenMounts(directory, allMounts)) {
        try {
          statuses.push(await askMount(mount, "status"));
        } catch (error) {
          // A directory that was replaced since is no longer a mount.
          if (isOne || !hasCode(error, "DirectoryNotEmpty", "NotADirectory", "PathNotFound", "NotFound")) throw error;
        }
      }
      const one = isOne ? statuses[0] : undefined;
      await report(one ?? statuses, options, () => (one ? printOne(one) : printAll(statuses)));
    });
}
