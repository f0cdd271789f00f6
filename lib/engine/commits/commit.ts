import { DataCorruptError } from "../../core/errors.ts";
import { ROOT } from "../../core/paths.ts";
import type { CommitRequest, CommitResult } from "../../core/wire/commits.ts";
import { prepared } from "../../store/prepared.ts";
import { indexPack } from "../content/block-index.ts";
import { trimLists } from "../content/lists.ts";
import type { NewPack } from "../content/pack-writer.ts";
import type { Actor, Engine } from "../engine.ts";
import { announce } from "../events.ts";
import { findReceipt, saveReceipt } from "../receipts.ts";
import { type Volume, writeVolume } from "../volumes/volume.ts";
import { Applier } from "./apply.ts";
import { Draft, type Version } from "./draft.ts";
import { checkQuota, checkVolumeLimits } from "./quota.ts";
import { takeStaging } from "./stagings.ts";

type Head = Pick<Volume, "key" | "head" | "updatedAt" | "usedBytes" | "fileCount" | "nextId">;

const setHead = prepared((tx, { key, head, updatedAt, usedBytes, fileCount, nextId }: Head) =>
  tx.updateTable("volumes").set({ head, updatedAt, usedBytes, fileCount, nextId }).where("key", "=", key),
);

/** One atomic, durable change. `pack` is indexed in the same transaction, for the operations to use. */
export async function commit(
  engine: Engine,
  actor: Actor,
  volume: Volume,
  request: CommitRequest,
  pack?: NewPack,
): Promise<CommitResult> {
  const result = await writeVolume(engine, volume, async (tx, current) => {
    if (pack) await indexPack(engine, tx, current, pack);
    const earlier = await findReceipt<CommitResult>(tx, actor);
    if (earlier) return earlier;
    const result = await applyAndSeal(new Draft(engine, tx, current), actor, request);
    await saveReceipt(engine, tx, actor, volume.key, result);
    return result;
  });
  if (!result.unchanged) announce(engine, "commit", { ...volume, head: result.commit });
  return result;
}

async function rootOf(draft: Draft): Promise<Version> {
  const root = await draft.get(ROOT);
  if (!root)
    throw new DataCorruptError("The volume has no root directory.", { hint: "An admin can run `tome check`." });
  return root;
}

async function applyAndSeal(draft: Draft, actor: Actor, request: CommitRequest): Promise<CommitResult> {
  const { engine, tx, volume, journal } = draft;
  const before = await rootOf(draft);
  const applier = new Applier(draft, request);
  if (request.staging)
    for await (const page of takeStaging(tx, actor, volume, request.staging)) await applier.apply(page);
  await applier.apply(request.operations);

  const skipped = request.partial && { skipped: applier.skipped };
  const after = await rootOf(draft);
  checkVolumeLimits(engine, volume, before, after);
  await checkQuota(engine, tx, volume, after.size - before.size);
  await draft.flush();
  // A later operation may have removed the file that a list was written for.
  await trimLists(engine.db.dialect, tx, volume, [...journal.lists]);
  if (draft.revision === 0) return { commit: volume.head, replaced: [], unchanged: true, ...skipped };

  const totals = { usedBytes: after.size, fileCount: after.files };
  const { actions, actionCount } = journal;
  const made = { volume: volume.key, number: draft.commit, createdAt: draft.now, createdBy: actor.name };
  await engine.db.dialect.insertMany(tx, "commits", [
    { ...made, actions: JSON.stringify(actions), actionCount, ...totals },
  ]);
  await setHead(tx, { key: volume.key, head: draft.commit, updatedAt: draft.now, nextId: draft.nextId, ...totals });
  return { commit: draft.commit, replaced: [...journal.replaced], ...skipped };
}
