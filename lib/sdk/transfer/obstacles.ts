import { lstatSync, readlinkSync, type Stats } from "node:fs";
import { IsADirectoryError, NotADirectoryError, PathAlreadyExistsError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { breathe } from "../../core/node/breathe.ts";
import { parentPath, parsePath, relativePath } from "../../core/paths.ts";
import type { Entry } from "../../core/wire/entries.ts";
import { holdsBlocks, placeBlocks } from "./local-files.ts";
import { stampOf, typeOf } from "./local-tree.ts";

/** Decides what a download may do about things that are in its way. */
export class Obstacles {
  readonly #force: boolean;
  readonly #signal: AbortSignal | undefined;
  /** The stamps of the files found identical, so that none is hashed twice. */
  readonly #identical = new Map<string, string>();

  constructor({ force = false, signal }: { force?: boolean | undefined; signal?: AbortSignal | undefined }) {
    this.#force = force;
    this.#signal = signal;
  }

  /** Whether what is at `path` is the entry already. If not, it may be replaced; what may not is an error. */
  async isInPlace(entry: Entry, path: string, stats: Stats): Promise<boolean> {
    checkKind(entry, path, stats);
    if (await this.#isSame(entry, path, stats)) return true;
    if (this.#force) return false;
    throw new PathAlreadyExistsError(`${quoted(path)} already exists and differs from the volume's.`, {
      path: entry.path,
      hint: "To replace it, use force (-f).",
    });
  }

  /** Fails, before anything is written, if a listing that starts at `destination` meets what it may not replace. */
  async checkAll(pages: AsyncIterable<Entry[]>, top: string, destination: string): Promise<void> {
    const directories = new Set<string>();
    for await (const page of pages) {
      for (const entry of page) {
        if (entry.path !== top && !directories.has(parentPath(entry.path))) continue;
        const path = entry.path === top ? destination : `${destination}/${parsePath(relativePath(entry.path, top))}`;
        const stats = lstatSync(path, { throwIfNoEntry: false });
        if (!stats) continue;
        if (stats.isDirectory()) directories.add(entry.path);
        if (this.#force) checkKind(entry, path, stats);
        else if (await this.isInPlace(entry, path, stats)) this.#identical.set(entry.path, stampOf(stats));
        await breathe();
      }
    }
  }

  async #isSame(entry: Entry, path: string, stats: Stats): Promise<boolean> {
    if (typeOf(stats) !== entry.type) return false;
    if (entry.type === "symlink") return readlinkSync(path) === entry.target;
    if (entry.type !== "file" || this.#identical.get(entry.path) === stampOf(stats)) return true;
    const blocks = placeBlocks(entry.blocks ?? []);
    return stats.size === entry.size && holdsBlocks(path, blocks, this.#signal);
  }
}

function checkKind(entry: Entry, path: string, stats: Stats): void {
  if (stats.isDirectory() === (entry.type === "directory")) return;
  const facts = { path: entry.path, hint: "Move it out of the way, or choose another destination." };
  if (stats.isDirectory()) {
    throw new IsADirectoryError(`${quoted(path)} is a directory, which a ${entry.type} never replaces.`, facts);
  }
  const what = stats.isSymbolicLink() ? "a symlink, which a download never writes through" : "not a directory";
  throw new NotADirectoryError(`${quoted(path)} is ${what}.`, facts);
}
