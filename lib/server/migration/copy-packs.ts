import { sumOf } from "../../core/collections.ts";
import { MiB } from "../../core/limits.ts";
import { INSTALLATION_KEY } from "../../store/installation.ts";
import type { PackStore } from "../../store/pack-store.ts";
import type { Stores } from "../../store/stores.ts";
import { packsInUse } from "../packs-in-use.ts";

const PACKS_AT_ONCE = 8;
const READ_BYTES = MiB;

export interface PackProgress {
  packs: number;
  totalPacks: number;
  bytes: number;
  totalBytes: number;
  /** Of `bytes`, those that an earlier run had not copied. */
  bytesTransferred: number;
}

/** As much as there is of a pack. One that is cut short or gone is for the check to report. */
async function* bytesOf(packs: PackStore, key: string, size: number): AsyncGenerator<Uint8Array> {
  for (let offset = 0; offset < size; offset += READ_BYTES) {
    const bytes = await packs.read(key, offset, Math.min(READ_BYTES, size - offset));
    if (!bytes?.length) return;
    yield bytes;
  }
}

/** Copies the packs that `target` lacks, and gives the keys of those it has and no longer needs. */
export async function copyPacks(source: Stores, target: PackStore, onProgress?: (progress: PackProgress) => void) {
  const present = new Map<string, number>();
  for await (const { key, size } of target.list()) if (key !== INSTALLATION_KEY) present.set(key, size);
  const needed = await packsInUse(source.db.scan);
  // An object is there whole or not at all, and a key never gets other bytes.
  const missing = needed.filter(({ key, size }) => present.get(key) !== size);
  const [totalBytes, missingBytes] = [sumOf(needed, ({ size }) => size), sumOf(missing, ({ size }) => size)];
  const progress: PackProgress = {
    packs: needed.length - missing.length,
    totalPacks: needed.length,
    bytes: totalBytes - missingBytes,
    totalBytes,
    bytesTransferred: 0,
  };

  const failures: unknown[] = [];
  const copier = async () => {
    for (let pack = missing.pop(); pack && failures.length === 0; pack = missing.pop()) {
      await target.write(pack.key, bytesOf(source.packs, pack.key, pack.size));
      progress.packs++;
      progress.bytes += pack.size;
      progress.bytesTransferred += pack.size;
      onProgress?.(progress);
    }
  };
  await Promise.all(Array.from({ length: PACKS_AT_ONCE }, () => copier().catch((error) => failures.push(error))));
  if (failures.length > 0) throw failures[0];

  for (const { key } of needed) present.delete(key);
  return { ...progress, surplus: [...present.keys()] };
}
