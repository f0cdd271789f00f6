import { InvalidArgumentError, LimitExceededError } from "../../core/errors.ts";
import { formatBytes, formatNumber } from "../../core/format.ts";
import { FRAME_HEADER_BYTES } from "../../core/frames.ts";
import { LIMITS } from "../../core/limits.ts";
import { borrowShared, returnBuffer } from "../../core/node/block-buffers.ts";
import { ByteReader } from "../../core/node/byte-reader.ts";
import type { BlockRef } from "../../core/wire/entries.ts";
import type { Engine } from "../engine.ts";
import type { Volume } from "../volumes/volume.ts";
import { storePack } from "./block-index.ts";
import { RUN_BYTES, type Run, writePack } from "./pack-writer.ts";

export interface Upload {
  /** A chunk is valid until the next is asked for. */
  body: AsyncIterable<Uint8Array>;
  /** The body's length, when it is known beforehand. */
  size: number | undefined;
}

export function transferTooLarge(): Error {
  const { batchItems, transferBytes } = LIMITS;
  return new LimitExceededError(
    `One request moves at most ${formatNumber(batchItems)} blocks and ${formatBytes(transferBytes)}.`,
    { limit: transferBytes },
  );
}

/** Stores the framed blocks of one request as one pack. */
export async function uploadBlocks(engine: Engine, volume: Volume, upload: Upload): Promise<BlockRef[]> {
  const { size = 0 } = upload;
  if (size > LIMITS.transferBytes + LIMITS.batchItems * FRAME_HEADER_BYTES) throw transferTooLarge();
  engine.packs.checkRoom(size);
  const pack = await writePack(engine, volume, unframe(upload));
  await storePack(engine, volume, pack);
  return pack.blocks.map(({ hash, size }) => ({ hash, size }));
}

async function* unframe({ body, size = Number.POSITIVE_INFINITY }: Upload): AsyncGenerator<Run> {
  const reader = new ByteReader(body);
  const header = Buffer.alloc(FRAME_HEADER_BYTES);
  let [blocks, total] = [0, 0];
  async function nextLength(): Promise<number> {
    if (!(await reader.hasMore())) return 0;
    if ((await reader.read(header)).length < header.length) throw endsEarly();
    const length = header.readUInt32BE();
    checkBlockLength(length);
    total += length;
    if (++blocks > LIMITS.batchItems || total > LIMITS.transferBytes) throw transferTooLarge();
    return length;
  }

  for (let left = await nextLength(); left > 0; ) {
    const buffer = borrowShared(Math.min(size, RUN_BYTES));
    const sizes: number[] = [];
    let [filled, unfinished] = [0, false];
    try {
      while (left > 0 && filled < buffer.length) {
        const part = buffer.subarray(filled, filled + left);
        if ((await reader.read(part)).length < part.length) throw endsEarly();
        sizes.push(part.length);
        filled += part.length;
        unfinished = part.length < left;
        left = unfinished ? left - part.length : await nextLength();
      }
    } catch (error) {
      returnBuffer(buffer);
      throw error;
    }
    yield { bytes: buffer.subarray(0, filled), sizes, unfinished };
  }
}

function endsEarly(): Error {
  return new InvalidArgumentError("The body ends in the middle of a block.");
}

function checkBlockLength(length: number): void {
  const hint = "Send each block after its length, as four big-endian bytes.";
  if (length === 0) throw new InvalidArgumentError("A block cannot be empty.", { hint });
  if (length <= LIMITS.blockBytes) return;
  throw new LimitExceededError(`A block holds at most ${formatBytes(LIMITS.blockBytes)}.`, {
    hint,
    size: length,
    limit: LIMITS.blockBytes,
  });
}
