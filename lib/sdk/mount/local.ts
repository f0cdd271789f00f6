import { execFile } from "node:child_process";
import { constants, lstatSync, readlinkSync, type Stats } from "node:fs";
import { open } from "node:fs/promises";
import { promisify } from "node:util";
import { systemCode } from "../../core/errors.ts";
import { SECOND, sleep } from "../../core/time.ts";
import { holdsBlocks, placeBlocks } from "../transfer/local-files.ts";
import { typeOf } from "../transfer/local-tree.ts";
import type { Known } from "./known.ts";

const CLOCK_TICK = 12;
const COARSEST_CLOCK_TICK = 2 * SECOND;
const MOST_FLUSHED_SINGLY = 100;

export const isGone = (error: unknown) => ["ENOENT", "ENOTDIR"].includes(systemCode(error) ?? "");
export const modeOf = (stats: Stats) => stats.mode & 0o7777;
export const mtimeOf = (stats: Stats) => Math.floor(stats.mtimeMs) / SECOND;

export function statsAt(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (isGone(error)) return undefined;
    throw error;
  }
}

/**
 * File times move in ticks. Once the tick of a change is over, any further write gives the file another stamp.
 * `sample` is any time that the file system gave, which shows whether it keeps fractions of a second.
 */
export async function outwaitTick(changeTime: number, sample = changeTime): Promise<void> {
  const tick = sample % SECOND === 0 ? COARSEST_CLOCK_TICK : CLOCK_TICK;
  const left = Math.min(tick, changeTime + tick - Date.now());
  if (left > 0) await sleep(left);
}

/** Whether a local entry has this type, and these bytes or this target. */
export async function hasContent(path: string, stats: Stats, known: Known): Promise<boolean> {
  if (typeOf(stats) !== known.type) return false;
  if (known.type === "symlink") return readlinkSync(path) === known.target;
  return known.type !== "file" || (stats.size === known.size && holdsBlocks(path, placeBlocks(known.blocks ?? [])));
}

async function flushOne(path: string): Promise<void> {
  const handle = await open(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW);
  await handle.sync().finally(() => handle.close());
}

/** Gets files or directories onto the disk. What a power cut left empty would otherwise look like an edit. */
export async function flush(paths: string[], fileSystem: string): Promise<void> {
  if (paths.length <= MOST_FLUSHED_SINGLY) {
    const outcomes = await Promise.allSettled(paths.map(flushOne));
    if (outcomes.every((outcome) => outcome.status === "fulfilled" || isGone(outcome.reason))) return;
  }
  await promisify(execFile)("sync", process.platform === "linux" ? ["-f", fileSystem] : []).catch(async () => {
    for (const path of paths) await flushOne(path).catch(() => {});
  });
}
