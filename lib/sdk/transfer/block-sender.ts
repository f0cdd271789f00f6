import { backoff, isTransient } from "../../client/connection.ts";
import { Outage } from "../../client/outage.ts";
import { RequestSize } from "../../client/upload/request-size.ts";
import type { VolumeClient } from "../../client/volume-client.ts";
import { sumOf } from "../../core/collections.ts";
import { DataCorruptError, hasCode, systemCode } from "../../core/errors.ts";
import { FRAME_HEADER_BYTES } from "../../core/frames.ts";
import { sha256Each } from "../../core/node/sha256.ts";
import { sleep } from "../../core/time.ts";
import type { BlockRef } from "../../core/wire/entries.ts";
import { Tally } from "./progress.ts";

const ATTEMPTS = 6;

interface Block {
  bytes: Uint8Array;
  hash: string;
  /** What the server stores it as, if it was too large for one request. */
  parts?: BlockRef[];
}

const framedSize = ({ bytes }: Block) => FRAME_HEADER_BYTES + bytes.length;
const sizeOf = (blocks: Block[]) => sumOf(blocks, ({ bytes }) => bytes.length);
const refsOf = ({ bytes, hash, parts }: Block) => parts ?? [{ hash, size: bytes.length }];

async function hashed(pieces: Uint8Array[]): Promise<Block[]> {
  const hashes = await sha256Each(pieces);
  return pieces.map((bytes, index) => ({ bytes, hash: hashes[index] as string }));
}

/** Gets blocks into a volume: it asks which are missing and sends those, in requests that the way there allows. */
export class BlockSender {
  readonly tally: Tally;
  readonly #volume: VolumeClient;
  readonly #underWay = new Map<string, { block: Block; stored: Promise<void> }>();
  readonly #requestSize = new RequestSize();

  constructor(volume: VolumeClient, tally = new Tally()) {
    this.#volume = volume;
    this.tally = tally;
  }

  /** Answers with the blocks of each piece: one, or several where a proxy forced a cut. */
  async send(pieces: Uint8Array[], signal?: AbortSignal): Promise<BlockRef[][]> {
    const own: Block[] = [];
    const blocks = await hashed(pieces);
    // It starts once `own` is filled. Equal blocks, here or in a batch beside this one, are sent once.
    const stored = Promise.resolve().then(() => this.#store(own, signal));
    const claims = blocks.map((block) => {
      const claim = this.#underWay.get(block.hash) ?? { block, stored };
      if (claim.block === block) own.push(block);
      this.#underWay.set(block.hash, claim);
      return claim;
    });
    try {
      await stored;
      await Promise.all(new Set(claims.map((claim) => claim.stored)));
    } finally {
      for (const { hash } of own) this.#underWay.delete(hash);
    }
    this.tally.add({ bytes: sizeOf(blocks) - sizeOf(own) });
    return claims.map(({ block }) => refsOf(block));
  }

  async #store(blocks: Block[], signal: AbortSignal | undefined): Promise<void> {
    let failures = 0;
    let outage = new Outage();
    for (let due = await this.#missing(blocks, signal); due[0]; ) {
      const request = this.#firstRequest(due);
      if (request.length === 0) {
        await this.#storeInParts(due[0], signal);
        due = due.slice(1);
        continue;
      }
      const size = sumOf(request, framedSize);
      try {
        await this.#write(request, signal);
        this.#requestSize.passed(size);
        due = due.slice(request.length);
        [failures, outage] = [0, new Outage()];
      } catch (error) {
        if (await outage.waitOut(error, signal)) continue;
        if (hasCode(error, "LimitExceeded") && this.#requestSize.refused(size)) continue;
        if (!isTransient(error) || ++failures === ATTEMPTS) throw error;
        await sleep(backoff(failures - 1), signal);
        // This waits out a server that is away, and finds the blocks if only the answer was lost.
        due = await this.#missing(due, signal);
        if (["ECONNRESET", "EPIPE"].includes(systemCode(error.cause) ?? "")) this.#requestSize.brokeOff(size);
        if (size > this.#requestSize.bytes) failures = 0;
      }
    }
  }

  async #missing(blocks: Block[], signal: AbortSignal | undefined): Promise<Block[]> {
    if (blocks.length === 0) return [];
    const hashes = blocks.map(({ hash }) => hash);
    const missing = new Set(await this.#volume.missingBlocks(hashes, { signal }));
    const due = blocks.filter(({ hash }) => missing.has(hash));
    this.tally.add({ bytes: sizeOf(blocks) - sizeOf(due) });
    return due;
  }

  #firstRequest(blocks: Block[]): Block[] {
    let size = 0;
    const end = blocks.findIndex((block) => {
      size += framedSize(block);
      return size > this.#requestSize.bytes;
    });
    return end < 0 ? blocks : blocks.slice(0, end);
  }

  async #storeInParts(block: Block, signal: AbortSignal | undefined): Promise<void> {
    const { bytes } = block;
    const half = Math.ceil(bytes.length / 2);
    // Halving, rather than cutting to the limit, gives a later run the same parts, which it finds stored.
    const halves = await hashed([bytes.subarray(0, half), bytes.subarray(half)]);
    await this.#store(halves, signal);
    block.parts = halves.flatMap(refsOf);
  }

  async #write(blocks: Block[], signal: AbortSignal | undefined): Promise<void> {
    const size = sizeOf(blocks);
    const moved = this.tally.request();
    try {
      const body = blocks.map(({ bytes }) => bytes);
      const onSent = (sent: number) => moved(Math.min(sent, size));
      const stored = await this.#volume.writeBlocks(body, { signal, retries: 0, onSent });
      if (blocks.some(({ hash }, index) => stored[index]?.hash !== hash)) {
        throw new DataCorruptError("The server received other bytes than were sent.", {
          hint: "Something on the way alters requests. Nothing was committed; try again.",
        });
      }
      moved(size);
    } catch (error) {
      moved(0);
      throw error;
    }
  }
}
