import type { Operation } from "../../core/wire/commits.ts";
import { operationFor } from "../transfer/stage-upload.ts";
import { inodeIn, isDirectory, type Known, sameContent, toKnown } from "./known.ts";
import type { Update } from "./ledger.ts";
import type { Remote } from "./remote.ts";
import type { Removed, Written } from "./scan.ts";
import type { Sent } from "./send-changes.ts";

/** What a commit asks of the volume, and what the ledger will say once that is done. */
export class CommitPlan {
  readonly operations: Operation[] = [];
  /** One for each operation. */
  readonly updates: Update[] = [];
  /** Updates that need no operation. */
  readonly settled: Update[] = [];
  readonly spared: string[] = [];
  readonly #remote: Remote;

  constructor(remote: Remote) {
    this.#remote = remote;
  }

  /** Removes only what the mount has seen: a file as it knew it, and a directory that is then empty. */
  async remove(removed: Removed[], signal?: AbortSignal): Promise<void> {
    const paths = removed.map(({ path }) => path);
    const found = await this.#remote.lookUp(paths, { signal });
    for (const { path, known } of removed) {
      const entry = found(path);
      if (entry && sameContent(entry, known)) {
        const ifMatch = isDirectory(entry) ? undefined : entry.etag;
        this.#add({ op: "remove", path: entry.path, allowMissing: true, ifMatch }, [path, null]);
        continue;
      }
      this.settled.push([path, null]);
      if (entry) this.spared.push(path);
    }
  }

  make(entry: Written): void {
    const operation = operationFor({ ...entry, path: this.#remote.inVolume(entry.path) }, { force: true });
    this.#add(operation, [entry.path, toKnown(entry, entry.stamp)]);
  }

  /** `others` are the file's hard links, which a put would otherwise leave behind with the old bytes. */
  put({ file, blocks }: Sent, others: Written[], options: { hardLinks: boolean; isOpen: boolean }): void {
    const linkId = options.hardLinks && others.length > 0 ? "" : undefined;
    const next: Known = { ...toKnown({ ...file, blocks, linkId }, file.stamp), recheck: options.isOpen || undefined };
    const group = [file, ...others];
    if (group.every(({ known }) => known && isSameFile(known, next))) {
      for (const { path, known } of group) this.settled.push([path, { ...next, linkId: known?.linkId }]);
      return;
    }
    const from = this.#remote.inVolume(file.path);
    for (const { path } of group) {
      const to = this.#remote.inVolume(path);
      const links = linkId !== undefined && to !== from;
      const operation: Operation = links
        ? { op: "link", from, to, force: true }
        : operationFor({ ...file, path: to }, { blocks, force: true });
      this.#add(operation, [path, next]);
    }
  }

  #add(operation: Operation, update: Update): void {
    this.operations.push(operation);
    this.updates.push(update);
  }
}

function isSameFile(known: Known, next: Known): boolean {
  const sameInode = inodeIn(known.stamp) === inodeIn(next.stamp);
  return sameInode && known.mode === next.mode && known.mtime === next.mtime && sameContent(known, next);
}
