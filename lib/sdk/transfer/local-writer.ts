import { execFileSync } from "node:child_process";
import {
  chmodSync,
  constants,
  copyFileSync,
  linkSync,
  lstatSync,
  lutimesSync,
  mkdirSync,
  readdirSync,
  renameSync,
  type Stats,
  symlinkSync,
} from "node:fs";
import { PathEscapeError, systemCode } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { breathe } from "../../core/node/breathe.ts";
import { baseName, checkEntryName, parentPath } from "../../core/paths.ts";
import type { Entry } from "../../core/wire/entries.ts";
import { Drafts, removeDraft } from "./drafts.ts";
import type { FileToFetch } from "./fetch-files.ts";
import { applyFileAttributes, localTime } from "./local-files.ts";
import type { Obstacles } from "./obstacles.ts";

/** Where an entry is built, and the name that it gets afterwards unless it is built in place. */
export interface Placement extends FileToFetch {
  destination?: string | undefined;
}

interface Directory {
  path: string;
  /** `theirs` was there before; `new` is of our making and was empty; `resumed` is an earlier download's. */
  origin: "theirs" | "new" | "resumed";
}

const statsAt = (path: string) => lstatSync(path, { throwIfNoEntry: false });

/** Makes a symlink, a FIFO, or a directory's attributes. A socket means nothing without its program. */
export function makeSpecial({ type, target = "", mode, mtime }: Omit<Entry, "path" | "etag">, path: string): void {
  if (type === "symlink") symlinkSync(target, path);
  if (type === "fifo") execFileSync("mkfifo", [path]);
  if (type !== "symlink") chmodSync(path, mode);
  lutimesSync(path, localTime(mtime), localTime(mtime));
}

export function makeLink(from: string, { entry, draft }: Placement): void {
  try {
    linkSync(from, draft);
  } catch (error) {
    // Where hard links cannot be had, a copy keeps the bytes.
    if (!["EPERM", "ENOTSUP", "EXDEV", "EMLINK"].includes(systemCode(error) ?? "")) throw error;
    copyFileSync(from, draft, constants.COPYFILE_EXCL);
    applyFileAttributes(draft, entry);
  }
}

/**
 * Builds a listing on the local disk. It only ever descends into directories that it made or saw to be real,
 * and makes symlinks last, so nothing is written through one.
 */
export class LocalWriter {
  /** Something else took one of the names meanwhile, so what is there has yet to be compared. */
  overtaken = false;
  readonly #top: string;
  readonly #destination: string;
  readonly #force: boolean;
  readonly #obstacles: Obstacles;
  readonly #drafts = new Drafts();
  readonly #directories = new Map<string, Directory>();
  readonly #unfinishedDirectories: Placement[] = [];
  readonly #withoutBytes: Placement[] = [];
  /** By `linkId`: the local path of the first file. */
  readonly #linked = new Map<string, string>();
  /** What an earlier download built that this listing has not named. */
  readonly #leftovers = new Set<string>();

  constructor(top: string, destination: string, obstacles: Obstacles, force: boolean) {
    this.#top = top;
    this.#destination = destination;
    this.#obstacles = obstacles;
    this.#force = force;
  }

  /** Takes the listing's next entry. If it needs bytes, fetch them for the answer and `complete` that. */
  async add(entry: Entry): Promise<Placement | undefined> {
    const { path, origin } = this.#locate(entry);
    const found = origin === "new" ? undefined : statsAt(path);
    const linked = entry.linkId && this.#linked.has(entry.linkId);
    if (entry.linkId && !linked) this.#linked.set(entry.linkId, path);
    if (origin === "theirs" && found && (await this.#obstacles.isInPlace(entry, path, found))) {
      this.#keep(entry, path, found);
      return undefined;
    }

    const placement: Placement = { entry, draft: path };
    if (origin === "theirs") {
      Object.assign(placement, { draft: this.#drafts.claim(path), destination: path });
      if (found?.isFile()) placement.old = path;
    }
    this.#leftovers.delete(path);
    if (origin !== "new") placement.resume = reuse(placement, !linked);

    if (entry.type === "directory") this.#enter(placement);
    else if (entry.type === "file" && !linked) return placement;
    else this.#withoutBytes.push(placement);
    return undefined;
  }

  /** Gives a finished draft its name, and answers whether it did. A name that was taken meanwhile is left alone. */
  complete({ entry, draft, destination }: Placement): boolean {
    if (!destination) return true;
    const mayReplace = this.#force && entry.type !== "directory";
    try {
      if (mayReplace || !statsAt(destination)) {
        renameSync(draft, destination);
        return true;
      }
    } catch (error) {
      if (systemCode(error) !== "ENOTEMPTY" && systemCode(error) !== "EEXIST") throw error;
    }
    removeDraft(draft);
    this.overtaken = true;
    return false;
  }

  /** Once every file is complete: makes links, then closes directories from the inside out. */
  async finish(): Promise<void> {
    for (const path of this.#leftovers) removeDraft(path);
    for (const placement of this.#withoutBytes) {
      const first = this.#linked.get(placement.entry.linkId ?? "");
      if (first && placement.entry.type === "file") makeLink(first, placement);
      else makeSpecial(placement.entry, placement.draft);
      this.complete(placement);
      await breathe();
    }
    for (const placement of this.#unfinishedDirectories.reverse()) {
      if (this.complete(placement)) makeSpecial(placement.entry, placement.destination ?? placement.draft);
      await breathe();
    }
  }

  close(): void {
    this.#drafts.close();
  }

  #locate({ path }: Entry): Directory {
    if (path === this.#top) return { path: this.#destination, origin: "theirs" };
    checkEntryName(baseName(path));
    const parent = this.#directories.get(parentPath(path));
    if (!parent) throw new PathEscapeError(`The server listed ${quoted(path)}, which is outside the download.`);
    return { path: `${parent.path}/${baseName(path)}`, origin: parent.origin };
  }

  #keep(entry: Entry, path: string, stats: Stats): void {
    // The volume's root has no name, so it goes into a directory of the caller's own, which stays as it is.
    const isOurs = entry.path !== "";
    if (isOurs) this.#drafts.discard(path);
    if (entry.type === "directory") this.#directories.set(entry.path, { path, origin: "theirs" });
    if (!this.#force || !isOurs) return;
    if (entry.type === "directory") this.#unfinishedDirectories.push({ entry, draft: path });
    else if (entry.type === "file" && (stats.nlink === 1 || entry.linkId)) applyFileAttributes(path, entry);
  }

  #enter(placement: Placement): void {
    const { entry, draft, resume } = placement;
    if (resume) for (const name of readdirSync(draft)) this.#leftovers.add(`${draft}/${name}`);
    else mkdirSync(draft, 0o700);
    this.#directories.set(entry.path, { path: draft, origin: resume ? "resumed" : "new" });
    this.#unfinishedDirectories.push(placement);
  }
}

/** Whether an earlier download's draft can be carried on. One that cannot is removed. */
export function reuse({ entry, draft }: Placement, needsBytes: boolean): boolean {
  const stats = statsAt(draft);
  if (!stats) return false;
  // Another user's draft could be changed after it is verified.
  const isOwn = stats.uid === (process.geteuid?.() ?? stats.uid);
  const isFile = entry.type === "file" && needsBytes && stats.isFile() && stats.nlink === 1;
  const usable = isOwn && (isFile || (entry.type === "directory" && stats.isDirectory()));
  if (usable) chmodSync(draft, isFile ? 0o600 : 0o700);
  else removeDraft(draft);
  return usable;
}
