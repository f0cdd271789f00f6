import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import { MiB } from "../../core/limits.ts";
import { randomText } from "../../core/names.ts";
import type { Engine } from "../engine.ts";
import { reloadVolume, type Volume } from "../volumes/volume.ts";
import type { Extent } from "./lists.ts";

/** Some of a block's bytes, or the mark that ends the block. */
export type Piece = Uint8Array | typeof END_OF_BLOCK;

export const END_OF_BLOCK = Symbol("end of block");

export interface PackedBlock extends Extent {
  crc: number;
}

/** A pack that is durable, and that no row names yet. */
export interface NewPack {
  key: string;
  size: number;
  blocks: PackedBlock[];
  startedAt: number;
}

export function newPack({ db }: Engine, volume: Volume): NewPack {
  return { key: `${volume.id}/${randomText()}`, size: 0, blocks: [], startedAt: db.now() };
}

/** Stores blocks as they arrive, hashing each on the way. It holds no block whole. */
export async function writePack(
  engine: Engine,
  volume: Volume,
  pieces: AsyncIterable<Piece> | Piece[],
): Promise<NewPack> {
  const pack = newPack(engine, volume);

  async function* bytes(): AsyncGenerator<Uint8Array> {
    let digest = createHash("sha256");
    let [crc, start, roomUntil] = [0, 0, 0];
    for await (const piece of pieces) {
      if (piece === END_OF_BLOCK) {
        pack.blocks.push({ hash: digest.digest("hex"), size: pack.size - start, start, crc });
        [digest, crc, start] = [createHash("sha256"), 0, pack.size];
        continue;
      }
      if (pack.size >= roomUntil) {
        engine.packs.checkRoom(piece.length);
        roomUntil = pack.size + MiB;
      }
      digest.update(piece);
      crc = crc32(piece, crc);
      pack.size += piece.length;
      yield piece;
    }
  }

  await engine.packs.write(pack.key, bytes()).catch(async (error) => {
    // Deleting a volume takes its packs away, half-written ones too.
    await reloadVolume(engine.db.read, volume);
    throw error;
  });
  return pack;
}
