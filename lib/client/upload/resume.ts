import { chunked } from "../../core/collections.ts";
import type { Span } from "./backlog.ts";
import type { FileItem, Piece } from "./items.ts";

// About 330 kB of hashes, under the 1 MiB that nginx allows by default.
const HASHES_PER_REQUEST = 5000;
// The sample of a one-block file is the whole file, so those vouch for each other.
const FILES_PER_SAMPLE = 50;

export interface ResumeOptions {
  missingBlocks(hashes: string[]): Promise<string[]>;
  send(spans: Span[]): Promise<void>;
}

/** The pieces whose blocks the server still holds. */
export async function heldPieces(
  pieces: Map<FileItem, Piece[]>,
  missingBlocks: ResumeOptions["missingBlocks"],
): Promise<Map<FileItem, Piece[]>> {
  const hashes = new Set([...pieces.values()].flat().map(({ hash }) => hash));
  for (const some of chunked([...hashes], HASHES_PER_REQUEST)) {
    for (const hash of await missingBlocks(some)) hashes.delete(hash);
  }
  return new Map([...pieces].map(([item, all]) => [item, all.filter(({ hash }) => hashes.has(hash))]));
}

/**
 * Gives files the pieces recalled from an interrupted upload. Two files can agree in path, size and time and
 * still differ, so a sample block is sent again first, and must get the hash that it got before.
 */
export async function adoptPieces(recalled: Map<FileItem, Piece[]>, options: ResumeOptions): Promise<void> {
  const held = [...(await heldPieces(recalled, options.missingBlocks))].filter(([, pieces]) => pieces.length > 0);
  const large = held.filter(([item, [first]]) => first?.size !== item.size);
  const small = held.filter(([item, [first]]) => first?.size === item.size);
  const sampled = [...large, ...small.filter((_, index) => index % FILES_PER_SAMPLE === 0)];
  const samples = new Map(sampled.map(([item, pieces]) => [item, pieces[pieces.length >> 1] as Piece]));
  await options.send([...samples].map(([item, { offset, size }]) => ({ item, offset, size })));

  const differs = (item: FileItem) => samples.has(item) && item.pieces[0]?.hash !== samples.get(item)?.hash;
  const trusted = large.filter(([item]) => !differs(item));
  // One changed file shows that sizes and times mean nothing here, and then only a file's own sample counts.
  const anyDiffers = sampled.some(([item]) => differs(item));
  for (const [item, pieces] of anyDiffers ? trusted : held) item.pieces = pieces;
}
