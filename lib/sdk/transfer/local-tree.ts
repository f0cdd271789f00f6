import { isUtf8 } from "node:buffer";
import { lstatSync, readdirSync, readlinkSync, type Stats } from "node:fs";
import { InvalidArgumentError, InvalidNameError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { joinPath } from "../../core/paths.ts";
import type { EntryType } from "../../core/wire/entries.ts";

/** What a transfer needs to know of something on the local disk. */
export interface LocalEntry {
  /** Where it is locally. */
  source: string;
  /** Its path in the volume. */
  path: string;
  type: EntryType;
  size: number;
  mode: number;
  /** Seconds, to the millisecond. */
  mtime: number;
  /** Differs after any write, even one that keeps size and `mtime`. */
  stamp: string;
  target?: string;
  /** The same for hard links to one file, and absent when it has no other. */
  inode?: string;
}

const LEAVE_OUT = "Rename it, or leave it out with --exclude.";

export function stampOf({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  return [ino, size, mtimeMs, ctimeMs].join();
}

export function typeOf(stats: Stats): EntryType | undefined {
  if (stats.isFile()) return "file";
  if (stats.isDirectory()) return "directory";
  if (stats.isSymbolicLink()) return "symlink";
  if (stats.isFIFO()) return "fifo";
  return stats.isSocket() ? "socket" : undefined;
}

function readTarget(source: string): string {
  const target = readlinkSync(source, "buffer");
  if (isUtf8(target)) return target.toString();
  throw new InvalidNameError(`The target of the symlink ${quoted(source)} is not UTF-8.`, { hint: LEAVE_OUT });
}

export function describeLocal(source: string, path: string, stats = lstatSync(source)): LocalEntry {
  const type = typeOf(stats);
  if (!type) {
    const hint = "Leave it out with --exclude, or send its bytes through standard input.";
    throw new InvalidArgumentError(`${quoted(source)} is a device, which a volume cannot hold.`, { hint });
  }
  const entry: LocalEntry = {
    source,
    path,
    type,
    size: type === "file" ? stats.size : 0,
    mode: stats.mode & 0o7777,
    mtime: Math.floor(stats.mtimeMs) / 1000,
    stamp: stampOf(stats),
  };
  if (type === "symlink") entry.target = readTarget(source);
  if (type === "file" && stats.nlink > 1) {
    // Some file systems have inode numbers that a double cannot tell apart.
    const { dev, ino } = Number.isSafeInteger(stats.ino) ? stats : lstatSync(source, { bigint: true });
    entry.inode = `${dev}:${ino}`;
  }
  return entry;
}

/** Whether a name that `readdir` gave stands for bytes that are not UTF-8. */
export function isGarbled(directory: string, name: string): boolean {
  if (!name.includes("\ufffd")) return false;
  return readdirSync(directory, "buffer").some((bytes) => !isUtf8(bytes) && bytes.toString() === name);
}

/** Whether to leave out an entry, given its path from the top of the walk. */
export type Exclusion = (relativePath: string, isDirectory: boolean) => boolean;

/** Everything below a directory, each directory before its contents. Symlinks are not followed. */
export function* walkLocal(directory: LocalEntry, excludes?: Exclusion, relative = ""): Generator<LocalEntry> {
  for (const name of readdirSync(directory.source)) {
    const source = `${directory.source}/${name}`;
    const below = joinPath(relative, name);
    if (excludes?.(below, false)) continue;
    if (isGarbled(directory.source, name)) {
      throw new InvalidNameError(`The name of ${quoted(source)} is not UTF-8.`, { hint: LEAVE_OUT });
    }
    const stats = lstatSync(source, { throwIfNoEntry: false });
    if (!stats || (stats.isDirectory() && excludes?.(below, true))) continue;
    const entry = describeLocal(source, joinPath(directory.path, name), stats);
    yield entry;
    if (entry.type === "directory") yield* walkLocal(entry, excludes, below);
  }
}

/** As in `.gitignore`: a glob with no `/` matches a name at any depth, and a final `/` matches directories only. */
export async function compileExclusion(globs: string[] = []): Promise<Exclusion | undefined> {
  if (globs.length === 0) return undefined;
  const { default: picomatch } = await import("picomatch");
  const rules = globs.map((glob) => {
    const pattern = glob.replace(/\/+$/, "");
    const anchored = pattern.includes("/") ? pattern.replace(/^\.?\/+/, "") : `**/${pattern}`;
    if (!pattern || !anchored) throw new InvalidArgumentError(`${quoted(glob)} is not a glob of paths to leave out.`);
    return { directoriesOnly: glob.endsWith("/"), matches: picomatch(anchored, { dot: true, nonegate: true }) };
  });
  return (path, isDirectory) => rules.some((rule) => (isDirectory || !rule.directoriesOnly) && rule.matches(path));
}
