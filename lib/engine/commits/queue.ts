import type { CommitRequest, CommitResult } from "../../core/wire/commits.ts";
import type { BlockRef } from "../../core/wire/entries.ts";
import { indexOrDiscard, storePack } from "../content/block-index.ts";
import { type NewPack, writePack } from "../content/pack-writer.ts";
import type { Engine } from "../engine.ts";
import type { Volume } from "../volumes/volume.ts";
import { publish, publishTogether } from "./publish.ts";
import type { Proposal } from "./seal.ts";

// A small commit's cost is nearly all overhead: a pack to sync, and a dozen statements to wait for. So those that
// reach a volume while it is busy share one pack and one set of statements. Each is still a commit of its own.

/** One batch's pack is synced while the batch before it has the lock. */
const BATCHES_AT_ONCE = 2;
const BATCH_COMMITS = 100;
const SMALL_OPERATIONS = 10;

export interface SmallCommit extends Proposal {
  /** Bytes to store as one block first, and the operation's list of blocks, which that block is added to. */
  content?: { bytes: Uint8Array; blocks: BlockRef[] };
}

interface Waiting extends SmallCommit {
  resolve(result: CommitResult | Promise<CommitResult>): void;
  reject(error: unknown): void;
}

export interface CommitQueue {
  waiting: Waiting[];
  running: number;
}

/** The operations left out read whole trees from the database, and may take long. */
export function isSmall({ operations, staging }: CommitRequest): boolean {
  const isSimple = ({ op }: { op: string }) => op !== "copy" && op !== "move" && op !== "restore" && op !== "revert";
  return !staging && operations.length <= SMALL_OPERATIONS && operations.every(isSimple);
}

export function queueCommit(engine: Engine, volume: Volume, commit: SmallCommit): Promise<CommitResult> {
  const queue = engine.commitQueues.get(volume.id) ?? { waiting: [], running: 0 };
  engine.commitQueues.set(volume.id, queue);
  return new Promise((resolve, reject) => {
    queue.waiting.push({ ...commit, resolve, reject });
    if (queue.running < BATCHES_AT_ONCE) void drain(engine, volume, queue);
  });
}

async function drain(engine: Engine, volume: Volume, queue: CommitQueue): Promise<void> {
  queue.running++;
  while (queue.waiting.length > 0) {
    const batch = queue.waiting.splice(0, BATCH_COMMITS);
    await runBatch(engine, volume, batch).catch((error) => rejectAll(batch, error));
  }
  if (--queue.running === 0) engine.commitQueues.delete(volume.id);
}

function rejectAll(commits: Waiting[], error: unknown): void {
  for (const { reject } of commits) reject(error);
}

async function runBatch(engine: Engine, volume: Volume, batch: Waiting[]): Promise<void> {
  const withContent = batch.filter(({ content }) => content);
  let pack: NewPack | undefined;
  try {
    if (withContent.length > 0) pack = await packContents(engine, volume, batch);
  } catch (error) {
    // A full disk must not stop a removal that happens to wait beside an upload.
    rejectAll(withContent, error);
    return runBatch(
      engine,
      volume,
      batch.filter(({ content }) => !content),
    );
  }
  const indexing = <Result>(write: () => Promise<Result>) => (pack ? indexOrDiscard(engine, pack, write) : write());

  const [only] = batch;
  if (!only) return;
  if (batch.length === 1) return only.resolve(await indexing(() => publish(engine, volume, only, pack)));
  const results = await indexing(() => publishTogether(engine, volume, batch, pack));
  if (!results && pack) await storePack(engine, volume, pack);
  for (const [index, commit] of batch.entries()) commit.resolve(results?.[index] ?? publish(engine, volume, commit));
}

async function packContents(engine: Engine, volume: Volume, batch: Waiting[]): Promise<NewPack> {
  const contents = batch.flatMap(({ content }) => content ?? []);
  const blocks = contents.map(({ bytes }) => bytes);
  const run = { bytes: Buffer.concat(blocks), sizes: blocks.map(({ length }) => length) };
  const pack = await writePack(engine, volume, [run]);
  for (const [index, { hash, size }] of pack.blocks.entries()) contents[index]?.blocks.push({ hash, size });
  return pack;
}
