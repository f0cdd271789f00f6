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
import { applyRemainder } from "./scaffold/attach.ts";
import { type Scaffold, ScaffoldLost, withScaffold } from "./scaffold/build.ts";
import { endStaging, readPage, requireStaging } from "./stagings.ts";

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
  const publish = (scaffold?: Scaffold) =>
    writeVolume(engine, volume, async (tx, current) => {
      if (pack) await indexPack(engine, tx, current, pack);
      const earlier = await findReceipt<CommitResult>(tx, actor);
      if (earlier) return earlier;
      const result = await applyAndSeal(new Draft(engine, tx, current), actor, request, scaffold);
      await saveReceipt(engine, tx, actor, volume.key, result);
      return result;
    });
  const recover = async (error: unknown) => {
    if (error instanceof ScaffoldLost) return publish();
    // The first try of this same request may have ended the staging meanwhile.
    return (await findReceipt<CommitResult>(engine.db.read, actor)) ?? Promise.reject(error);
  };
  const { staging } = request;
  const result =
    staging && staging.pages >= engine.settings.scaffoldPages
      ? await withScaffold(engine, actor, volume, { ...request, staging }, publish).catch(recover)
      : await publish();
  if (!result.unchanged) announce(engine, "commit", { ...volume, head: result.commit });
  return result;
}

async function rootOf(draft: Draft): Promise<Version> {
  const root = await draft.get(ROOT);
  if (!root)
    throw new DataCorruptError("The volume has no root directory.", { hint: "An admin can run `tome check`." });
  return root;
}

async function applyAll(applier: Applier, actor: Actor, request: CommitRequest, scaffold?: Scaffold): Promise<void> {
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

async function applyAndSeal(
  draft: Draft,
  actor: Actor,
  request: CommitRequest,
  scaffold?: Scaffold,
): Promise<CommitResult> {
  const { engine, tx, volume, journal } = draft;
  const before = await rootOf(draft);
  const applier = new Applier(draft, request);
  await applyAll(applier, actor, request, scaffold);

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
