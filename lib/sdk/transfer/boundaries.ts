import { LIMITS } from "../../core/limits.ts";

/** A merge makes each block in it at least this much larger, so a byte of a growing log is stored only a few times. */
const MERGE_FACTOR = 32;
const TINY_BYTES = LIMITS.blockBytes / MERGE_FACTOR;

/** The block sizes for a file of `size` bytes: those in `kept` as far as they reach, then whole blocks. */
export function cutAlong(kept: number[], size: number): number[] {
  const sizes: number[] = [];
  for (let left = size; left > 0; ) {
    const next = Math.min(kept[sizes.length] ?? LIMITS.blockBytes, left);
    sizes.push(next);
    left -= next;
  }
  return sizes;
}

/** The stored sizes to keep when bytes were appended: all, unless enough tiny ones have gathered at the end. */
export function keptAfterAppend(stored: number[]): number[] {
  let keep = stored.length;
  let total = 0;
  let largest = 0;
  for (let index = stored.length - 1; index >= 0; index--) {
    const size = stored[index] ?? 0;
    total += size;
    largest = Math.max(largest, size);
    if (total > LIMITS.blockBytes) break;
    if (largest * MERGE_FACTOR <= total) keep = index;
  }
  return stored.slice(0, keep);
}

/** The stored sizes to keep when the file's end was written anew, so that its old tail would match nothing. */
export function keptAfterRewrite(stored: number[]): number[] {
  return stored.slice(0, stored.slice(0, -1).findLastIndex((size) => size >= TINY_BYTES) + 1);
}
