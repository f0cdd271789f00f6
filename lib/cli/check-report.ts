import { formatBytes, formatCount } from "../core/format.ts";
import type { CheckFinding, CheckReport } from "../core/wire/maintenance.ts";
import { tablePrinter } from "./table.ts";
import { shownPath } from "./terminal.ts";

export const printProblems = tablePrinter<CheckFinding>([
  { title: "Volume", cell: ({ environment, volume }) => `${environment}/${volume}` },
  { title: "Path", cell: ({ path }) => (path === undefined ? "" : shownPath(path || "/")) },
  { title: "Commit", cell: ({ commit }) => String(commit ?? ""), alignRight: true },
  { title: "Problem", cell: ({ detail }) => detail },
]);

export function checkedCounts(report: CheckReport, { readData }: { readData?: boolean }): string {
  return [
    formatCount(report.volumes, "volume"),
    formatCount(report.entries, "entry", "entries"),
    formatCount(report.blocks, "block"),
    ...(readData ? [`${formatBytes(report.bytesRead)} read`] : []),
  ].join(", ");
}
