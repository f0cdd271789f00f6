import type { Staging } from "../../client/staging.ts";
import type { CommitPlan } from "./commit-plan.ts";
import type { MountDirectory } from "./directory.ts";
import type { Remote } from "./remote.ts";
import type { MountCommitResult } from "./results.ts";

export function nothingCommitted({ path, ledger }: MountDirectory): MountCommitResult {
  return {
    path,
    commit: ledger.base ?? 0,
    unchanged: true,
    written: 0,
    removed: 0,
    bytesTransferred: 0,
    replaced: [],
    spared: [],
    skipped: [],
  };
}

/** Makes the plan's commit and enters in the ledger what the volume took. */
export async function publish(
  plan: CommitPlan,
  { staging, directory, remote }: { staging: Staging; directory: MountDirectory; remote: Remote },
): Promise<MountCommitResult> {
  const { operations, updates, settled, spared } = plan;
  const { ledger } = directory;
  const result = { ...nothingCommitted(directory), spared };
  const unsure = settled.flatMap(([path, known]) => (known ? [] : [path]));
  if (operations.length === 0) {
    for (const update of settled) ledger.set(...update);
    ledger.save(unsure.length > 0 ? { unsure } : undefined);
    return result;
  }

  for (const operation of operations) await staging.add(operation);
  ledger.save({ intend: { kind: "commit", updates } });
  const { commit, unchanged = false, replaced, skipped = [] } = await staging.publish({ partial: true });

  // With no other writer in between, the mount shows this commit, and need not retain the earlier one.
  const isNext = skipped.length === 0 && ledger.base === (unchanged ? commit : commit - 1);
  const refusals = new Map(skipped.map((refusal) => [refusal.operation, refusal]));
  for (const update of settled) ledger.set(...update);
  for (const [position, [path, known]] of updates.entries()) {
    const refusal = refusals.get(position);
    if (refusal && known) {
      result.skipped.push({ path, code: refusal.code, detail: refusal.detail });
      continue;
    }
    if (refusal) spared.push(path);
    else result[known ? "written" : "removed"]++;
    ledger.set(path, known);
    if (!isNext || known?.linkId !== undefined) unsure.push(path);
  }
  ledger.save({ unsure, finished: true, ...(isNext && { base: commit }) });
  return { ...result, commit, unchanged, replaced: replaced.map((path) => remote.inMount(path)) };
}
