import { Staging } from "../../client/staging.ts";
import { groupBy, sumOf } from "../../core/collections.ts";
import { hasCode } from "../../core/errors.ts";
import { parentPath } from "../../core/paths.ts";
import { MINUTE, SECOND, sleep } from "../../core/time.ts";
import { BlockSender } from "../transfer/block-sender.ts";
import { Tally, type TransferOptions } from "../transfer/progress.ts";
import { CommitPlan } from "./commit-plan.ts";
import type { MountDirectory } from "./directory.ts";
import { inodeIn } from "./known.ts";
import { flush } from "./local.ts";
import { openFilesIn } from "./open-files.ts";
import { nothingCommitted, publish } from "./publish.ts";
import { recoverCommit, recoverReload } from "./recover.ts";
import type { Remote } from "./remote.ts";
import type { MountCommitResult } from "./results.ts";
import { type Removed, type Scan, scanChanges, type Written } from "./scan.ts";
import { sendChanges } from "./send-changes.ts";
import { QUIET_TIME, Unfinished } from "./unfinished.ts";
import { Watches } from "./watches.ts";

/** Watches miss some writes, such as those through a memory map or from another machine. */
const FULL_SCAN_INTERVAL = MINUTE;
const READS_OF_A_CHANGING_FILE = 3;
/** More removals than this during one pause mean that a tree is being removed, perhaps the mount itself. */
const MOST_FURTHER_REMOVALS = 50;
/** A large mount is slow to scan, and a large log slow to read again. Neither may take a core from the job. */
const REST_PER_SCAN = 10;
const REST_PER_REREAD = 2;
const REMOVAL_PAUSE = SECOND / 2;

export interface CommitOptions extends TransferOptions {
  /** Nobody asked for this commit, so it leaves out what looks unfinished. */
  background?: boolean;
  /** The mount is ending, and whoever ended it may be removing its directory already. */
  final?: boolean;
}

/** Turns a mount's local changes into commits. */
export class Committer {
  /** The milliseconds of rest that make up for the last commit's work on things that had not changed. */
  rest = 0;
  readonly #directory: MountDirectory;
  readonly #remote: Remote;
  readonly #watches = new Watches();
  readonly #unfinished = new Unfinished();
  /** The stamps of entries that were skipped. In the background they wait for a change or the next full scan. */
  readonly #refused = new Map<string, string>();
  #fullScanAt = Number.NEGATIVE_INFINITY;

  constructor(directory: MountDirectory, remote: Remote) {
    this.#directory = directory;
    this.#remote = remote;
  }

  async commit(options: CommitOptions): Promise<MountCommitResult> {
    try {
      return await this.#attempt(options, false);
    } catch (error) {
      if (!hasCode(error, "BlocksMissing")) throw error;
      return this.#attempt(options, true);
    }
  }

  close(): void {
    this.#watches.clear();
  }

  async #scanOnceRemovalsEnd(): Promise<Scan> {
    for (let earlier = 0; ; await sleep(REMOVAL_PAUSE)) {
      const scan = await scanChanges(this.#directory, { recheck: true });
      if (scan.removed.length <= earlier) return scan;
      earlier = scan.removed.length;
    }
  }

  async #scan({ background, final, signal }: CommitOptions): Promise<Scan> {
    if (final) return this.#scanOnceRemovalsEnd();
    if (!background) return scanChanges(this.#directory, { recheck: true, signal });
    const started = performance.now();
    const isFull = started - this.#fullScanAt > FULL_SCAN_INTERVAL;
    if (isFull) {
      this.#fullScanAt = started;
      this.#watches.clear();
      this.#refused.clear();
    }
    let scan = await scanChanges(this.#directory, { watches: this.#watches, recheck: isFull, signal });
    // A file's other links may lie in quiet directories.
    if (!isFull && scan.written.some(({ inode }) => inode)) scan = await scanChanges(this.#directory, { signal });
    this.rest = (performance.now() - started) * REST_PER_SCAN;
    return { ...scan, written: scan.written.filter(({ path, stamp }) => this.#refused.get(path) !== stamp) };
  }

  async #attempt(options: CommitOptions, readAll: boolean): Promise<MountCommitResult> {
    const { ledger, header } = this.#directory;
    const remote = this.#remote;
    await recoverReload(this.#directory);
    await recoverCommit(ledger, remote, options.signal);
    const scan = await this.#scan(options);
    const { written, removed } = scan;
    if (written.length + removed.length === 0) {
      ledger.save();
      return { ...nothingCommitted(this.#directory), skipped: scan.skipped };
    }

    const growth =
      sumOf(written, ({ size, known }) => size - (known?.size ?? 0)) - sumOf(removed, ({ known }) => known.size);
    // Once the commit is on its way, its answer is worth waiting for.
    const untilPublished = new AbortController();
    const abort = () => untilPublished.abort(options.signal?.reason);
    options.signal?.throwIfAborted();
    options.signal?.addEventListener("abort", abort);
    let staging: Staging | undefined;
    try {
      const request = { reserveBytes: Math.max(0, growth), key: header.leaseId };
      staging = await Staging.open(remote.api, request, { signal: untilPublished.signal });
      const sender = new BlockSender(remote.api, new Tally(options.onProgress));
      const plan = await this.#plan(scan, sender, readAll, options);
      this.#directory.checkPresent();
      options.signal?.throwIfAborted();
      options.signal?.removeEventListener("abort", abort);
      const result = await publish(plan, { staging, directory: this.#directory, remote });
      const refused = new Set(result.skipped.map(({ path }) => path));
      for (const { path, stamp } of written) if (refused.has(path)) this.#refused.set(path, stamp);
      const { bytesTransferred } = sender.tally.progress;
      return { ...result, bytesTransferred, skipped: scan.skipped.concat(result.skipped) };
    } finally {
      options.signal?.removeEventListener("abort", abort);
      await staging?.close();
    }
  }

  /** Sends the bytes and decides what goes into the commit. Files that cannot be read join `scan.skipped`. */
  async #plan(scan: Scan, sender: BlockSender, readAll: boolean, options: CommitOptions): Promise<CommitPlan> {
    const { background, signal } = options;
    const unfinished = this.#unfinished;
    const open = await openFilesIn(this.#directory.path);
    const writers = new Set(open.flatMap(({ inode, writing }) => (writing ? [inode] : [])));
    await unfinished.observe(scan.written, writers);

    const changed = scan.written.filter(({ type }) => type === "file");
    const groups = groupBy([...changed, ...scan.linked], ({ inode }) => inode);
    const groupOf = (file: Written) => (file.inode && groups.get(file.inode)) || [file];
    const isHeld = (file: Written) => background && groupOf(file).some((link) => unfinished.isOpenRewrite(link));
    const files = changed.filter((file) => groupOf(file)[0] === file && !isHeld(file));
    sender.tally.add({ totalFiles: files.length, totalBytes: sumOf(files, ({ size }) => size) });
    const sources = files.map(({ source }) => source);
    const reads = background ? 1 : READS_OF_A_CHANGING_FILE;
    const started = performance.now();
    const flushed = flush(sources, this.#directory.path);
    const sending = sendChanges(files, { sender, removed: scan.removed, readAll, reads, signal });
    const { sent, skipped } = await sending.finally(() => flushed);
    sender.tally.add({ files: sent.size });
    const { bytes, bytesTransferred } = sender.tally.progress;
    const reread = bytes > 0 ? (performance.now() - started) * (1 - bytesTransferred / bytes) : 0;
    this.rest += Math.min(MINUTE, reread * REST_PER_REREAD);
    // In the background, a changing file is simply left for the next time.
    const failures = skipped.filter(({ code }) => !background || code !== "PreconditionFailed");
    scan.skipped = scan.skipped.concat(failures);

    const missedSome = sent.size + failures.length < files.length;
    const waiting = background ? await this.#heldBack(scan.removed, missedSome, signal) : new Set<string>();
    const waits = (path: string): boolean => path !== "" && (waiting.has(path) || waits(parentPath(path)));
    const plan = new CommitPlan(this.#remote);
    const removals = scan.removed.filter(({ path }) => !waiting.has(path));
    await plan.remove(removals, signal);
    const hardLinks = files.some(({ inode }) => inode) && (await this.#remote.api.info({ signal })).version > 1;
    for (const entry of scan.written) {
      const read = sent.get(entry.path);
      if (waiting.size > 0 && waits(entry.path)) continue;
      if (entry.type !== "file") plan.make(entry);
      else if (read && !(background && (await unfinished.isGrowingRewrite(read, signal)))) {
        plan.put(read, groupOf(entry).slice(1), { hardLinks, isOpen: writers.has(inodeIn(entry.stamp)) });
      }
    }
    return plan;
  }

  async #heldBack(removed: Removed[], missedSome: boolean, signal?: AbortSignal): Promise<Set<string>> {
    if (removed.length === 0) return new Set();
    await sleep(QUIET_TIME, signal);
    const now = await scanChanges(this.#directory, { watches: this.#watches, signal });
    const paths = removed.map(({ path }) => path);
    if (now.removed.length > removed.length + MOST_FURTHER_REMOVALS) return new Set(paths);
    const held = await this.#unfinished.heldBack(removed, missedSome, signal);
    return new Set(paths.filter((path) => held.has(path)));
  }
}
