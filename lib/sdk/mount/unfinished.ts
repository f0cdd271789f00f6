import { MiB } from "../../core/limits.ts";
import { parentPath } from "../../core/paths.ts";
import { MINUTE, SECOND, sleep } from "../../core/time.ts";
import { holdsBlocks, placeBlocks } from "../transfer/local-files.ts";
import { stampOf } from "../transfer/local-tree.ts";
import { changeTimeIn, inodeIn, isDirectory } from "./known.ts";
import { statsAt } from "./local.ts";
import type { Removed, Written } from "./scan.ts";
import { isAppended, type Sent } from "./send-changes.ts";

/** A closed file that has not grown for this long is finished. */
export const QUIET_TIME = 1.5 * SECOND;

/** A checkpoint is written within a minute and a second for each MiB. What takes longer is a log or a database. */
const patienceFor = (size: number) => MINUTE + (size / MiB) * SECOND;

interface Writing {
  source: string;
  inode: number;
  size: number;
  since: number;
  /** It takes the place of other bytes. */
  rewrites: boolean;
}

/** Follows the files that may still be being written, so that a background commit keeps what they will replace. */
export class Unfinished {
  readonly #files = new Map<string, Writing>();
  #writers = new Set<number>();

  /** Starts a commit, with the inodes that are open for writing. */
  async observe(written: Written[], writers: Set<number>): Promise<void> {
    this.#writers = writers;
    const isActive = (inode: number, changed: number) => writers.has(inode) || Date.now() - changed < QUIET_TIME;
    for (const [path, { source, inode }] of this.#files) {
      const stats = statsAt(source);
      if (stats?.ino !== inode || !isActive(inode, stats.ctimeMs)) this.#files.delete(path);
    }
    for (const file of written) {
      const { path, source, size, stamp, known } = file;
      const inode = inodeIn(stamp);
      if (file.type !== "file" || stamp === known?.stamp) continue;
      const now = statsAt(source);
      if (!now || (stampOf(now) === stamp && !isActive(inode, now.ctimeMs))) continue;
      const earlier = this.#files.get(path);
      const rewrites = known !== undefined && !(await isAppended(file));
      if (earlier && size >= earlier.size) Object.assign(earlier, { size, rewrites });
      else if (!known || rewrites) {
        const since = (!known && now.birthtimeMs) || Date.now();
        this.#files.set(path, { source, inode, size, since, rewrites });
      }
    }
  }

  /** Whether a program has this file open to write new bytes in place of the committed ones. */
  isOpenRewrite({ path }: Written): boolean {
    const writing = this.#awaited(path);
    return writing?.rewrites === true && this.#writers.has(writing.inode);
  }

  /** The same for a file that was closed, but changed as it was read or is being added to piece by piece. */
  async isGrowingRewrite({ file, blocks, grew }: Sent, signal?: AbortSignal): Promise<boolean> {
    const writing = this.#awaited(file.path);
    if (!writing?.rewrites) return false;
    return grew || ((await grows(writing, signal)) && holdsBlocks(file.source, placeBlocks(blocks)));
  }

  /** The removals that must wait: of files older than one that is still being written, and of what holds them. */
  async heldBack(removed: Removed[], missedSome: boolean, signal?: AbortSignal): Promise<Set<string>> {
    let newest = missedSome ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY;
    for (const [path, writing] of this.#files) {
      if (writing.since <= newest || !this.#awaited(path)) continue;
      if (this.#writers.has(writing.inode) || (await grows(writing, signal))) newest = writing.since;
    }
    const held = new Set<string>();
    for (const { path, known } of removed) {
      if (isDirectory(known) ? held.has(path) : changeTimeIn(known.stamp) <= newest)
        held.add(path).add(parentPath(path));
    }
    return held;
  }

  #awaited(path: string): Writing | undefined {
    const writing = this.#files.get(path);
    return writing && Date.now() - writing.since < patienceFor(writing.size) ? writing : undefined;
  }
}

async function grows({ source, inode, size }: Writing, signal?: AbortSignal): Promise<boolean> {
  const before = statsAt(source);
  const left = before?.size === size ? Math.min(QUIET_TIME, before.ctimeMs + QUIET_TIME - Date.now()) : 0;
  if (left > 0) await sleep(left, signal);
  const stats = statsAt(source);
  return stats?.ino === inode && stats.size > size;
}
