import { chmodSync, closeSync, fstatSync, mkdirSync, openSync, readdirSync, renameSync, type Stats } from "node:fs";
import { join } from "node:path";
import { DirectoryNotEmptyError, NotADirectoryError, PathNotFoundError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { parentPath } from "../../core/paths.ts";
import { SECOND } from "../../core/time.ts";
import { removeDraft } from "../transfer/drafts.ts";
import { stampOf, typeOf } from "../transfer/local-tree.ts";
import { inodeIn, type Known } from "./known.ts";
import { eraseLedger, Ledger, type LentMode, type MountHeader, readHeader, writeHeader } from "./ledger.ts";
import { hasContent, modeOf, mtimeOf, outwaitTick, statsAt } from "./local.ts";
import { shortHash, stateFolderOf } from "./state.ts";

/** Whether a local entry is as it was known, or undefined if only its content can tell. */
export function looksUnchanged(stats: Stats, known: Known): boolean | undefined {
  if (typeOf(stats) !== known.type) return false;
  if (known.type === "directory") {
    // Its time follows its contents by itself, so only one that was set counts.
    const wasSet = Math.abs(stats.ctimeMs - stats.mtimeMs) > SECOND;
    return modeOf(stats) === known.mode && (!wasSet || mtimeOf(stats) === known.mtime);
  }
  if (stampOf(stats) === known.stamp) return known.recheck ? undefined : true;
  if (known.type === "fifo" || known.type === "socket") return modeOf(stats) === known.mode;
  const relinked = stats.ino !== inodeIn(known.stamp) && (stats.nlink > 1 || known.linkId !== undefined);
  return !relinked && modeOf(stats) === known.mode && mtimeOf(stats) === known.mtime ? undefined : false;
}

const identityOf = ({ ino, birthtimeMs }: Stats) => `${ino}@${birthtimeMs}`;

/** A mount's directory, with the ledger that says what in it is a local change. */
export class MountDirectory {
  readonly path: string;
  readonly folder: string;
  readonly ledger: Ledger;
  /** The hidden name under which a reload builds files, where the state folder is on another file system. */
  readonly draftsName: string;
  header: MountHeader;
  /** Held open, so that no new directory can get this one's inode number. */
  readonly #descriptor: number;

  /** Takes up an earlier mount's ledger if the directory is still that mount, or starts one if it is empty. */
  constructor(wanted: Omit<MountHeader, "identity">) {
    const { path } = wanted;
    this.path = path;
    this.folder = stateFolderOf(path);
    this.draftsName = `.tome-${shortHash(path)}.partial`;
    if (statsAt(path)?.isDirectory() === false) throw new NotADirectoryError(`${quoted(path)} is not a directory.`);
    mkdirSync(path, { recursive: true });
    this.#descriptor = openSync(path, "r");
    try {
      const earlier = readHeader(this.folder);
      // An emptied directory starts afresh: it never stands for the removal of everything.
      const isEmpty = readdirSync(path).every((name) => name === this.draftsName);
      const identity = identityOf(fstatSync(this.#descriptor));
      const isSame = earlier?.volume.id === wanted.volume.id && earlier.subPath === wanted.subPath;
      this.ledger = new Ledger(this.folder);
      if (isEmpty) {
        this.restoreModes();
        eraseLedger(this.folder);
        this.ledger = new Ledger(this.folder);
      } else if (!isSame || !(earlier.identity === identity || this.#holdsKnownFile())) {
        throw notThisMount(path, isSame ? undefined : earlier);
      } else if (earlier.writeProtected !== wanted.writeProtected) this.ledger.save({ base: null });
      this.header = { ...wanted, identity, leaseId: isSame ? earlier.leaseId : wanted.leaseId };
      writeHeader(this.folder, this.header);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  locate(path: string): string {
    return path === "" ? this.path : `${this.path}/${path}`;
  }

  /** Fails if the directory was removed, moved or covered, since all its files would then seem removed. */
  checkPresent(): void {
    const [there, held] = [statsAt(this.path), fstatSync(this.#descriptor)];
    if (there?.ino === held.ino && there.dev === held.dev) return;
    throw new PathNotFoundError(`The mount's directory ${quoted(this.path)} is gone, so nothing was changed.`, {
      path: this.path,
      hint: "Put it back, or mount the volume again.",
    });
  }

  /** Whether a path is a directory that is reached through no symlink. */
  isRealDirectory(path: string): boolean {
    return path === "" || (this.isRealDirectory(parentPath(path)) && !!statsAt(this.locate(path))?.isDirectory());
  }

  /** Reads the file only if its stamp differs and nothing else does. */
  async isUnchanged(path: string, stats: Stats, known: Known): Promise<boolean> {
    const verdict = looksUnchanged(stats, known);
    if (verdict !== undefined) return verdict;
    await outwaitTick(stats.ctimeMs);
    const [source, stamp] = [this.locate(path), stampOf(stats)];
    const after = (await hasContent(source, stats, known)) && statsAt(source);
    if (!after || stampOf(after) !== stamp) return false;
    if (stamp !== known.stamp && this.ledger.get(path) === known) this.ledger.set(path, { ...known, stamp });
    return true;
  }

  /** Changes directories' modes until `restoreModes`, which a later mount calls if this one is killed. */
  lendModes(paths: Iterable<string>, change: (mode: number) => number): void {
    const lent: LentMode[] = [];
    for (const path of paths) {
      const own = this.#directoryMode(path);
      if (own !== undefined && change(own) !== own) lent.push([path, own, change(own)]);
    }
    if (lent.length > 0) this.ledger.save({ lent });
    for (const [path, , mode] of lent) chmodSync(this.locate(path), mode);
  }

  restoreModes(): void {
    if (this.ledger.lent.length === 0) return;
    for (const [path, own, lent] of this.ledger.lent) {
      if (this.#directoryMode(path) !== lent) continue;
      chmodSync(this.locate(path), own);
      const [known, stats] = [this.ledger.get(path), statsAt(this.locate(path))];
      if (known && stats && known.mtime !== mtimeOf(stats)) this.ledger.set(path, { ...known, mtime: mtimeOf(stats) });
    }
    this.ledger.save({ lent: [] });
  }

  /** In a read-only mount, keeps programs from adding or removing entries. */
  protect(): void {
    if (!this.header.writeProtected || this.ledger.lent.length > 0) return;
    const paths = [""];
    for (const [path, { type }] of this.ledger.entries()) if (type === "directory") paths.push(path);
    this.lendModes(paths, (mode) => mode & ~0o222);
  }

  /** Removes the directory and its ledger. It is moved away first, so that a kill never leaves half of it. */
  discard(): void {
    const trash = join(this.folder, "drafts");
    removeDraft(trash);
    renameSync(this.path, trash);
    eraseLedger(this.folder);
    removeDraft(trash);
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #directoryMode(path: string): number | undefined {
    try {
      const stats = this.isRealDirectory(path) ? statsAt(this.locate(path)) : undefined;
      return stats && modeOf(stats);
    } catch {
      // It lies below a directory that cannot be entered; the work that needs it reports that.
      return undefined;
    }
  }

  /** For file systems that do not keep a directory's birth time. */
  #holdsKnownFile(): boolean {
    for (const [path, known] of this.ledger.entries()) {
      const stats = statsAt(this.locate(path));
      if (stats && stampOf(stats) === known.stamp) return true;
    }
    return false;
  }
}

function notThisMount(path: string, other: MountHeader | undefined): DirectoryNotEmptyError {
  const source = other && [other.volume.name ?? other.volume.id, other.subPath].filter(Boolean).join("/");
  const what = source ? `holds a mount of ${quoted(source)} (${other.volume.id})` : "is not empty";
  return new DirectoryNotEmptyError(`${quoted(path)} ${what}, and is not this volume's mount.`, {
    path,
    hint: "Mount on an empty or new directory. `tome put` uploads files that you already have.",
  });
}
