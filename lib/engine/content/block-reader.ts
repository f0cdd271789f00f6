import { crc32 } from "node:zlib";
import { sql } from "kysely";
import { groupBy } from "../../core/collections.ts";
import { DataCorruptError } from "../../core/errors.ts";
import { KiB, LIMITS } from "../../core/limits.ts";
import type { Queries } from "../../store/database.ts";
import { prepared } from "../../store/prepared.ts";
import type { Engine } from "../engine.ts";
import { reloadVolume, type Volume, writeVolume } from "../volumes/volume.ts";
import type { PackedBlock } from "./pack-writer.ts";

export interface BlockLocation extends PackedBlock {
  pack: number;
  key: string;
}

// Reading past a gap this small is cheaper than another read, and far cheaper than another request to S3.
const LARGEST_GAP = 512 * KiB;
const LONGEST_READ = 2 * LIMITS.blockBytes;
const READS_AT_ONCE = 8;

function blockLocations(queries: Queries) {
  return queries
    .selectFrom("blocks")
    .innerJoin("packs", "packs.id", "blocks.pack")
    .select(["hash", "blocks.size", "start", "crc", "pack", "packs.key"]);
}

/** In the order of their bytes. It names no volume, which would tempt the planner to read all that volume's blocks. */
export function blocksInPacks({ db }: Engine, packs: number[]) {
  const blocks = blockLocations(db.scan).select("damaged").where("pack", "in", db.dialect.list(packs));
  return blocks.orderBy("pack").orderBy("start").execute();
}

const blocksOfVolume = (queries: Queries, volume: number) =>
  blockLocations(queries).where("blocks.volume", "=", volume);

const locateOne = prepared((queries, { volume, hash }: { volume: number; hash: string }) =>
  blocksOfVolume(queries, volume).where("hash", "=", hash),
);

export async function locateBlocks(
  { db }: Engine,
  volume: Volume,
  hashes: string[],
): Promise<Map<string, BlockLocation>> {
  const rows =
    hashes.length === 1 && hashes[0]
      ? await locateOne(db.read, { volume: volume.key, hash: hashes[0] })
      : await blocksOfVolume(db.read, volume.key).where("hash", "in", db.dialect.list(hashes)).execute();
  return new Map(rows.map((row) => [row.hash, row]));
}

/** Runs of blocks that together hold at most so many bytes, which keeps memory bounded. */
export function* windowsOf<Block extends { size: number }>(
  blocks: Iterable<Block>,
  bytes: number = LIMITS.blockBytes,
): Generator<Block[]> {
  let [window, size] = [[] as Block[], 0];
  for (const block of blocks) {
    if (size + block.size > bytes && size > 0) {
      yield window;
      [window, size] = [[], 0];
    }
    window.push(block);
    size += block.size;
  }
  if (window.length > 0) yield window;
}

interface Span {
  key: string;
  start: number;
  end: number;
  blocks: BlockLocation[];
}

function spansOf(blocks: Iterable<BlockLocation>): Span[] {
  const spans: Span[] = [];
  for (const [key, inPack] of groupBy(blocks, (block) => block.key)) {
    let span: Span | undefined;
    for (const block of inPack.sort((left, right) => left.start - right.start)) {
      const end = block.start + block.size;
      if (!span || block.start - span.end > LARGEST_GAP || end - span.start > LONGEST_READ) {
        span = { key, start: block.start, end, blocks: [] };
        spans.push(span);
      }
      span.end = end;
      span.blocks.push(block);
    }
  }
  return spans;
}

/** The bytes of those blocks that are whole and match their checksum. Neighbours in a pack come in one read. */
export async function readSound({ packs }: Engine, blocks: Iterable<BlockLocation>): Promise<Map<string, Buffer>> {
  const sound = new Map<string, Buffer>();
  const spans = spansOf(blocks);
  const reader = async () => {
    for (let span = spans.pop(); span; span = spans.pop()) {
      const bytes = await packs.read(span.key, span.start, span.end - span.start);
      for (const { hash, start, size, crc } of span.blocks) {
        const own = bytes?.subarray(start - span.start, start - span.start + size);
        if (own?.length !== size || crc32(own) !== crc) continue;
        // A copy lets go of a read that was mostly gaps.
        sound.set(hash, size * span.blocks.length * 2 < (bytes?.length ?? 0) ? Buffer.from(own) : own);
      }
    }
  };
  await (spans.length === 1 ? reader() : Promise.all(spans.slice(0, READS_AT_ONCE).map(reader)));
  return sound;
}

/** Verified bytes for each hash, in order, or `DataCorrupt`. Ask for one window at a time. */
export async function readWindow(engine: Engine, volume: Volume, hashes: string[]): Promise<Buffer[]> {
  const located = await locateBlocks(engine, volume, hashes);
  const sound = await readSound(engine, located.values());
  const failed = hashes.filter((hash) => !sound.has(hash));
  if (failed.length > 0) {
    // Collection may have moved them to another pack since we looked.
    const moved = await locateBlocks(engine, await reloadVolume(engine.db.read, volume), failed);
    for (const [hash, bytes] of await readSound(engine, moved.values())) sound.set(hash, bytes);
    const damaged = [...moved.values()].filter((block) => !sound.has(block.hash));
    await setDamaged(engine, volume, damaged, true).catch(engine.settings.onBackgroundError);
  }
  return hashes.map((hash) => {
    const bytes = sound.get(hash);
    if (bytes) return bytes;
    throw new DataCorruptError(`The stored block ${hash} is damaged or missing.`, {
      hashes: [hash],
      hint: "Upload the file again to heal it. `tome check --read-data` names every damaged file.",
    });
  });
}

/** A damaged block counts as missing, so the next writer that has it sends it. */
export async function setDamaged(engine: Engine, volume: Volume, blocks: BlockLocation[], damaged: boolean) {
  if (blocks.length === 0) return;
  await writeVolume(engine, volume, async (tx) => {
    // By pack, since a copy that has arrived meanwhile is not the one that was read.
    for (const [pack, inPack] of groupBy(blocks, (block) => block.pack)) {
      await sql`
        update blocks set damaged = ${damaged ? 1 : 0} where volume = ${volume.key} and pack = ${pack}
        and hash in ${engine.db.dialect.list(inPack.map((block) => block.hash))}`.execute(tx);
    }
  });
}
