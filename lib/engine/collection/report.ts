import type { CollectionReport } from "../../core/wire/maintenance.ts";

export function emptyReport(dryRun = false): CollectionReport {
  return { dryRun, commitsExpired: 0, blocksRemoved: 0, packsRemoved: 0, packsRewritten: 0, bytesFreed: 0 };
}
