import { InvalidArgumentError, LimitExceededError } from "../../core/errors.ts";
import { formatBytes, formatNumber } from "../../core/format.ts";
import { FRAME_HEADER_BYTES } from "../../core/frames.ts";
import { LIMITS } from "../../core/limits.ts";
import type { BlockRef } from "../../core/wire/entries.ts";
import type { Engine } from "../engine.ts";
import type { Volume } from "../volumes/volume.ts";
import { storePack } from "./block-index.ts";
import { END_OF_BLOCK, type Piece, writePack } from "./pack-writer.ts";

export interface Upload {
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
export async function uploadBlocks(engine: Engine, volume: Volume, { body, size = 0 }: Upload): Promise<BlockRef[]> {
  if (size > LIMITS.transferBytes + LIMITS.batchItems * FRAME_HEADER_BYTES) throw transferTooLarge();
  engine.packs.checkRoom(size);
  const pack = await writePack(engine, volume, unframe(body));
  await storePack(engine, volume, pack);
  return pack.blocks.map(({ hash, size }) => ({ hash, size }));
}

async function* unframe(body: AsyncIterable<Uint8Array>): AsyncGenerator<Piece> {
  let [headerBytes, length, blocks, total] = [0, 0, 0, 0];
  for await (const chunk of body) {
    for (let offset = 0; offset < chunk.length; ) {
      if (headerBytes < FRAME_HEADER_BYTES) {
        length = length * 256 + (chunk[offset++] ?? 0);
        if (++headerBytes < FRAME_HEADER_BYTES) continue;
        checkBlockLength(length);
        total += length;
        if (++blocks > LIMITS.batchItems || total > LIMITS.transferBytes) throw transferTooLarge();
        continue;
      }
      const piece = chunk.subarray(offset, offset + length);
      offset += piece.length;
      length -= piece.length;
      yield piece;
      if (length > 0) continue;
      headerBytes = 0;
      yield END_OF_BLOCK;
    }
  }
  if (headerBytes > 0) throw new InvalidArgumentError("The body ends in the middle of a block.");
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
