import { KiB, LIMITS, MiB } from "../../core/limits.ts";
import { newId } from "../../core/names.ts";
import { ByteReader } from "../../core/node/byte-reader.ts";
import { parsePath } from "../../core/paths.ts";
import type { CommitResult, OperationOf } from "../../core/wire/commits.ts";
import type { BlockRef } from "../../core/wire/entries.ts";
import { Draft } from "../commits/draft.ts";
import { checkFileSize, checkWritable } from "../commits/guards.ts";
import { publish } from "../commits/publish.ts";
import { queueCommit } from "../commits/queue.ts";
import { checkQuota } from "../commits/quota.ts";
import { dropStaging, holdStaging } from "../commits/stagings.ts";
import type { Actor, Engine } from "../engine.ts";
import { LEASE_MILLISECONDS } from "../volumes/leases.ts";
import { reloadVolume, type Volume } from "../volumes/volume.ts";
import { indexOrDiscard, storePack } from "./block-index.ts";
import { type NewPack, RUN_BYTES, type Run, writePack } from "./pack-writer.ts";
import type { Upload } from "./upload.ts";

export type FileWrite = Omit<OperationOf<"put">, "op" | "blocks"> & Upload;

// A longer body fills several packs, so that rewriting one never means copying much.
const PACK_BYTES = 64 * MiB;
const SMALL_FILE_BYTES = 64 * KiB;

/** Writes a stream of any length as one file, in one commit. Conflicts and quota are checked before it is read. */
export async function writeFile(engine: Engine, actor: Actor, volume: Volume, write: FileWrite): Promise<CommitResult> {
  const { body, size: declared, ...put } = write;
  const path = parsePath(put.path);
  const replaced = await checkWritable(new Draft(engine, engine.db.read, volume), path, "file", put);
  const growthAt = (size: number) => Math.max(0, size - (replaced?.size ?? 0));
  const checkSize = async (size: number) => {
    checkFileSize(path, size);
    if (volume.quotaMiB === null) return;
    await checkQuota(engine, engine.db.read, await reloadVolume(engine.db.read, volume), growthAt(size), staging.id);
  };
  const staging = new BlockKeeper(engine, actor, volume, growthAt(declared ?? 0));
  await checkSize(declared ?? 0);

  const blocks: BlockRef[] = [];
  const operations = [{ op: "put" as const, ...put, blocks }];
  const reader = new ByteReader(body);
  if (declared !== undefined && declared <= SMALL_FILE_BYTES) {
    const bytes = await reader.read(Buffer.allocUnsafe(declared));
    if (await reader.hasMore()) throw new Error("The body is longer than was declared.");
    return queueCommit(engine, volume, {
      actor,
      request: { operations },
      ...(bytes.length > 0 && { content: { bytes, blocks } }),
    });
  }

  engine.packs.checkRoom(declared ?? 0);
  let received = 0;
  async function* nextPack(): AsyncGenerator<Run> {
    for (let more = true; more; ) {
      const bytes = await reader.readShared(RUN_BYTES);
      received += bytes.length;
      // A short run is the last, even an empty one.
      const unfinished = bytes.length === RUN_BYTES && received % LIMITS.blockBytes > 0;
      yield { bytes, sizes: [bytes.length], unfinished };
      if (!unfinished) await checkSize(received);
      more = unfinished || (received % PACK_BYTES > 0 && (await reader.hasMore()));
    }
  }
  const finish = (pack?: NewPack) =>
    publish(engine, volume, { actor, request: { operations, staging: staging.reference } }, pack);
  try {
    while (await reader.hasMore()) {
      const pack = await writePack(engine, volume, nextPack());
      for (const { hash, size } of pack.blocks) blocks.push({ hash, size });
      // The last pack is indexed by the commit itself, which saves a transaction.
      if (received % PACK_BYTES > 0) return await indexOrDiscard(engine, pack, () => finish(pack));
      await indexOrDiscard(engine, pack, () => staging.open());
      await storePack(engine, volume, pack);
    }
    return await finish();
  } finally {
    await staging.close();
  }
}

/** A staging that the server holds for a long body, whose sender could not send a collected block again. */
class BlockKeeper {
  readonly id = newId("st");
  readonly #hold: () => Promise<unknown>;
  readonly #drop: () => Promise<unknown>;
  #renewal: NodeJS.Timeout | undefined;

  constructor(engine: Engine, actor: Actor, volume: Volume, reserveBytes: number) {
    this.#hold = () => holdStaging(engine, actor, volume, this.id, { reserveBytes });
    // If this fails, the lease lapses.
    this.#drop = () => dropStaging(engine, actor, volume, this.id).catch(() => {});
  }

  get reference() {
    return this.#renewal && { id: this.id, pages: 0 };
  }

  async open(): Promise<void> {
    if (this.#renewal) return;
    await this.#hold();
    this.#renewal = setInterval(() => this.#hold().catch(() => {}), LEASE_MILLISECONDS / 4).unref();
  }

  async close(): Promise<void> {
    clearInterval(this.#renewal);
    if (this.#renewal) await this.#drop();
  }
}
