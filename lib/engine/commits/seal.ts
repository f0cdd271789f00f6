import type { Insertable } from "kysely";
import { DataCorruptError } from "../../core/errors.ts";
import { ROOT } from "../../core/paths.ts";
import type { CommitRequest, CommitResult } from "../../core/wire/commits.ts";
import type { Queries, Tables } from "../../store/database.ts";
import { prepared } from "../../store/prepared.ts";
import { trimLists } from "../content/lists.ts";
import type { Actor, Engine } from "../engine.ts";
import { saveReceipts } from "../receipts.ts";
import type { Version } from "../tree/rows.ts";
import type { Volume } from "../volumes/volume.ts";
import { Applier, prepareFor } from "./apply.ts";
import { Draft } from "./draft.ts";
import { checkQuota, checkVolumeLimits } from "./quota.ts";
import { applyRemainder } from "./scaffold/attach.ts";
import type { Scaffold } from "./scaffold/build.ts";
import { endStaging, readPage, requireStaging } from "./stagings.ts";

/** A commit that someone asks for. */
export interface Proposal {
  actor: Actor;
  request: CommitRequest;
  scaffold?: Scaffold | undefined;
}

type Head = Pick<Volume, "key" | "head" | "updatedAt" | "usedBytes" | "fileCount" | "nextId">;

const setHead = prepared((tx, { key, head, updatedAt, usedBytes, fileCount, nextId }: Head) =>
  tx.updateTable("volumes").set({ head, updatedAt, usedBytes, fileCount, nextId }).where("key", "=", key),
);

/** Makes one commit of each proposal, in order, under the volume's lock. If one is refused, this throws. */
export async function makeCommits(
  engine: Engine,
  tx: Queries,
  volume: Volume,
  proposals: Proposal[],
): Promise<CommitResult[]> {
  const { dialect } = engine.db;
  const results: CommitResult[] = [];
  const commits: Insertable<Tables["commits"]>[] = [];
  const lists = new Set<number>();
  let draft = new Draft(engine, tx, volume);
  const together = proposals.length > 1;
  if (together)
    await prepareFor(
      draft,
      proposals.flatMap(({ request }) => request.operations),
    );

  for (const proposal of proposals) {
    const applier = new Applier(draft, { partial: proposal.request.partial, prepared: together });
    const { size: usedBytes, files: fileCount } = await applyWithinLimits(applier, proposal);
    const { commit, now, journal, nextId } = draft;
    const skipped = proposal.request.partial && { skipped: applier.skipped };
    for (const list of journal.lists) lists.add(list);
    if (draft.revision === 0) {
      results.push({ commit: draft.volume.head, replaced: [], unchanged: true, ...skipped });
      draft = draft.next({ nextId });
      continue;
    }
    const made = { volume: volume.key, number: commit, createdAt: now, createdBy: proposal.actor.name };
    commits.push({
      ...made,
      actions: JSON.stringify(journal.actions),
      actionCount: journal.actionCount,
      usedBytes,
      fileCount,
    });
    results.push({ commit, replaced: [...journal.replaced], ...skipped });
    draft = draft.next({ head: commit, updatedAt: now, nextId, usedBytes, fileCount });
  }

  await draft.flush();
  // A later operation may have removed the file that a list was written for.
  await trimLists(dialect, tx, volume, [...lists]);
  await dialect.insertMany(tx, "commits", commits);
  if (commits.length > 0) await setHead(tx, draft.volume);
  await saveReceipts(
    engine,
    tx,
    volume.key,
    proposals.map(({ actor }, index) => [actor, results[index]]),
  );
  return results;
}

/** Gives the root as the operations leave it. */
async function applyWithinLimits(applier: Applier, proposal: Proposal): Promise<Version> {
  const { engine, tx, volume } = applier.draft;
  const before = await rootOf(applier.draft);
  await applyAll(applier, proposal);
  const after = await rootOf(applier.draft);
  checkVolumeLimits(engine, volume, before, after);
  await checkQuota(engine, tx, volume, after.size - before.size);
  return after;
}

async function applyAll(applier: Applier, { actor, request, scaffold }: Proposal): Promise<void> {
  const { tx, volume } = applier.draft;
  const { staging } = request;
  const operationsOf = async (page: number) =>
    staging && page < staging.pages ? readPage(tx, volume, staging.id, page) : request.operations;
  if (staging) await requireStaging(tx, actor, volume, staging.id);
  if (scaffold) await applyRemainder(applier, scaffold, operationsOf);
  else {
    for (let page = 0, position = 0; page <= (staging?.pages ?? 0); page++) {
      await applier.apply((await operationsOf(page)).map((operation) => ({ operation, position: position++ })));
    }
  }
  if (staging) await endStaging(tx, volume, staging.id);
}

async function rootOf(draft: Draft): Promise<Version> {
  const root = await draft.get(ROOT);
  if (root) return root;
  throw new DataCorruptError("The volume has no root directory.", { hint: "An admin can run `tome check`." });
}
