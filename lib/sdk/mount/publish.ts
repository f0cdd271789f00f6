import type { Staging } from "../../client/staging.ts";
import type { CommitPlan } from "./commit-plan.ts";
import type { MountDirectory } from "./directory.ts";
import { type Known, sameContent } from "./known.ts";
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
    conflicts: [],
    spared: [],
    skipped: [],
  };
}

/** The paths at which a commit replaced something other than what the mount knew there. */
async function conflictsAmong(known: Map<string, Known | undefined>, commit: number, remote: Remote) {
  // The commit is made, and must not seem to have failed for want of this report.
  const found = await remote.lookUp([...known.keys()], { at: commit - 1 }).catch(() => undefined);
  return [...known].flatMap(([path, ours]) => {
    const theirs = found?.(path);
    return theirs && !(ours && sameContent(theirs, ours)) ? [path] : [];
  });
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
  const { commit, unchanged = false, skipped = [], ...answer } = await staging.publish({ partial: true });
  const replaced = answer.replaced.map((path) => remote.inMount(path));
  const doubtful = replaced.filter((path) => ledger.base !== commit - 1 || ledger.unsure.has(path));
  const knownBefore = new Map(doubtful.map((path) => [path, ledger.get(path)]));

  // With no other writer in between, the mount shows this commit, and need not retain the earlier one.
  const previous = unchanged ? commit : commit - 1;
  const isNext = skipped.length === 0 && ledger.base === previous;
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
  ledger.save({
    unsure,
    latest: commit,
    wentBack: ledger.hasGoneBackAt(previous),
    finished: true,
    ...(isNext && { base: commit }),
  });
  return { ...result, commit, unchanged, replaced, conflicts: await conflictsAmong(knownBefore, commit, remote) };
}
