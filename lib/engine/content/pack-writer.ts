import { crc32 } from "node:zlib";
import { MiB } from "../../core/limits.ts";
import { randomText } from "../../core/names.ts";
import { returnBuffer } from "../../core/node/block-buffers.ts";
import { BlockHashes } from "../../core/node/sha256.ts";
import type { Engine } from "../engine.ts";
import { reloadVolume, type Volume } from "../volumes/volume.ts";
import type { Extent } from "./lists.ts";

/** An upload is hashed and written this much at a time. It holds two runs, and never a whole block. */
export const RUN_BYTES = MiB;

/** Parts of blocks, end to end. If the memory is borrowed, `writePack` gives it back. */
export interface Run {
  bytes: Uint8Array;
  sizes: number[];
  /** The last part's block goes on in the next run. */
  unfinished?: boolean;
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
  const hasher = new BlockHashes();
  const hashes: Promise<string[]>[] = [];
  const blocks: Omit<PackedBlock, "hash">[] = [];
  let block = { start: 0, size: 0, crc: 0 };

  function take({ bytes, sizes, unfinished }: Run): Promise<string[]> {
    let end = 0;
    const parts = sizes.map((size) => {
      end += size;
      return bytes.subarray(end - size, end);
    });
    const hashed = hasher.add(parts, { unfinished });
    for (const part of parts) {
      block.crc = crc32(part, block.crc);
      block.size += part.length;
      pack.size += part.length;
      if (unfinished && part === parts.at(-1)) break;
      blocks.push(block);
      block = { start: pack.size, size: 0, crc: 0 };
    }
    return hashed;
  }

  async function* bytes(): AsyncGenerator<Uint8Array> {
    for await (const run of runs) {
      const hashed = take(run);
      hashes.push(hashed);
      // Its failure is met at a later await; until then it must not count as unhandled.
      const settled = hashed.catch(() => {});
      try {
        engine.packs.checkRoom(run.bytes.length);
        yield run.bytes;
      } finally {
        void settled.then(() => returnBuffer(run.bytes));
      }
      await hashes.at(-2);
    }
  }

  await engine.packs.write(pack.key, bytes()).catch(async (error) => {
    hasher.close();
    // Deleting a volume takes its packs away, half-written ones too.
    await reloadVolume(engine.db.read, volume);
    throw error;
  });
  const all = (await Promise.all(hashes)).flat();
  pack.blocks = blocks.map(({ start, size, crc }, index) => ({ hash: all[index] as string, start, size, crc }));
  return pack;
}
