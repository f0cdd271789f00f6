import { createCipheriv, randomBytes } from "node:crypto";
import { closeSync, mkdirSync, openSync, writeFileSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";
import { Staging } from "../../lib/client/staging.ts";
import type { VolumeClient } from "../../lib/client/volume-client.ts";
import { MiB } from "../../lib/core/limits.ts";
import type { BlockRef } from "../../lib/core/wire/entries.ts";

export function randomFile(path: string, size: number): string {
  const noise = createCipheriv("aes-256-ctr", randomBytes(32), randomBytes(16));
  const [file, zeros] = [openSync(path, "w"), Buffer.alloc(8 * MiB)];
  for (let written = 0; written < size; ) written += writeSync(file, noise.update(zeros.subarray(0, size - written)));
  closeSync(file);
  return path;
}

export const fileName = (index: number) => `file-${String(index).padStart(7, "0")}.bin`;

/** Paths spread over directories of `perDirectory` files. */
export function spreadPaths(count: number, perDirectory: number): string[] {
  return Array.from({ length: count }, (_, index) => `d${Math.floor(index / perDirectory)}/${fileName(index)}`);
}

export function randomTree(root: string, paths: string[], size: number): string {
  for (const folder of new Set(paths.map(dirname))) mkdirSync(join(root, folder), { recursive: true });
  for (const path of paths) writeFileSync(join(root, path), randomBytes(size));
  return root;
}

/** Stages files of varied sizes and times, made of a few blocks that they share. The caller publishes and closes. */
export async function stageFiles(volume: VolumeClient, paths: string[]): Promise<Staging> {
  const staging = await Staging.open(volume);
  const blocks = await volume.writeBlocks(Array.from({ length: 997 }, (_, index) => randomBytes(index + 1)));
  for (const [index, path] of paths.entries()) {
    const mtime = 1.7e9 + ((index * 7919) % 1_000_003);
    await staging.add({ op: "put", path, blocks: [blocks[index % blocks.length] as BlockRef], mtime });
  }
  return staging;
}

export async function fillVolume(volume: VolumeClient, paths: string[]): Promise<void> {
  await (await stageFiles(volume, paths)).publish();
}
