import { crc32 } from "node:zlib";
import { randomText } from "../../core/names.ts";
import { returnBuffer } from "../../core/node/block-buffers.ts";
import { sha256Each } from "../../core/node/sha256.ts";
import type { Engine } from "../engine.ts";
import { reloadVolume, type Volume } from "../volumes/volume.ts";
import type { Extent } from "./lists.ts";

/** Whole blocks, end to end. If the memory is borrowed, `writePack` gives it back. */
export interface Run {
  bytes: Uint8Array;
  sizes: number[];
}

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

/** Stores blocks as they arrive. Each run is hashed while it is written and the next one is received. */
export async function writePack(engine: Engine, volume: Volume, runs: AsyncIterable<Run> | Run[]): Promise<NewPack> {
  const pack = newPack(engine, volume);
  const described: Promise<PackedBlock[]>[] = [];

  async function* bytes(): AsyncGenerator<Uint8Array> {
    for await (const run of runs) {
      const blocks = describe(run, pack.size);
      described.push(blocks);
      pack.size += run.bytes.length;
      try {
        engine.packs.checkRoom(run.bytes.length);
        yield run.bytes;
      } finally {
        const release = () => returnBuffer(run.bytes);
        blocks.then(release, release);
      }
      await described.at(-2);
    }
  }

  await engine.packs.write(pack.key, bytes()).catch(async (error) => {
    // Deleting a volume takes its packs away, half-written ones too.
    await reloadVolume(engine.db.read, volume);
    throw error;
  });
  pack.blocks = (await Promise.all(described)).flat();
  return pack;
}

async function describe({ bytes, sizes }: Run, start: number): Promise<PackedBlock[]> {
  let end = 0;
  const pieces = sizes.map((size) => {
    end += size;
    return bytes.subarray(end - size, end);
  });
  const hashes = await sha256Each(pieces);
  return pieces.map((piece, index) => ({
    hash: hashes[index] as string,
    size: piece.length,
    start: start + piece.byteOffset - bytes.byteOffset,
    crc: crc32(piece),
  }));
}
