import { chunked, sumOf } from "../../core/collections.ts";
import { sha256 } from "../../core/node/sha256.ts";
import {
  type BlockLocation,
  blocksInPacks,
  locateBlocks,
  readSound,
  setDamaged,
  windowsOf,
} from "../content/block-reader.ts";
import type { Engine } from "../engine.ts";
import type { Volume } from "../volumes/volume.ts";

const PACKS_PER_QUERY = 20;

async function* blocksByPack(engine: Engine, volume: Volume) {
  const packs = engine.db.scan.selectFrom("packs").select("id").where("volume", "=", volume.key).orderBy("id");
  const ids = (await packs.execute()).map((pack) => pack.id);
  for (const some of chunked(ids, PACKS_PER_QUERY)) yield await blocksInPacks(engine, some);
}

/** Those of the blocks whose bytes do not give their name. */
async function failing(engine: Engine, blocks: BlockLocation[]): Promise<BlockLocation[]> {
  const failed: BlockLocation[] = [];
  for (const window of windowsOf(blocks)) {
    const sound = await readSound(engine, window);
    for (const block of window) {
      const bytes = sound.get(block.hash);
      if (!bytes || (await sha256(bytes)) !== block.hash) failed.push(block);
    }
  }
  return failed;
}

/**
 * Brings each block's `damaged` mark up to date. Without `readData` it reads only the blocks that are marked
 * already, or whose pack is missing or too short.
 */
export async function verifyBlocks(engine: Engine, volume: Volume, readData: boolean) {
  const sizes = new Map<string, number>();
  for await (const { key, size } of engine.packs.list(volume.id)) sizes.set(key, size);

  let [blocks, bytesRead] = [0, 0];
  for await (const batch of blocksByPack(engine, volume)) {
    const suspects = batch.filter(
      (block) => readData || block.damaged || block.start + block.size > (sizes.get(block.key) ?? 0),
    );
    const failedOnce = (await failing(engine, suspects)).map((block) => block.hash);
    // Collection may have moved or dropped a block since the batch was listed.
    const damaged = await failing(engine, [...(await locateBlocks(engine, volume, failedOnce)).values()]);
    const failed = new Set(failedOnce);
    await setDamaged(engine, volume, damaged, true);
    await setDamaged(
      engine,
      volume,
      suspects.filter((block) => block.damaged && !failed.has(block.hash)),
      false,
    );
    blocks += batch.length;
    bytesRead += sumOf(suspects, (block) => block.size);
  }
  return { blocks, bytesRead };
}
