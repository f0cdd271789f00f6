import { allPages } from "../../client/pages.ts";
import type { VolumeClient } from "../../client/volume-client.ts";
import { hasCode, NotADirectoryError, PathEscapeError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { isWithin, joinPath, parsePath, relativePath } from "../../core/paths.ts";
import type { Entry } from "../../core/wire/entries.ts";
import { listTree } from "../transfer/download.ts";
import { lookUp } from "../transfer/lookup.ts";
import type { Known } from "./known.ts";
import type { Ledger } from "./ledger.ts";

const PAGE_ITEMS = 5000;

export interface RemoteChanges {
  commit: number;
  /** What that commit holds wherever the ledger may say otherwise. */
  entries: Map<string, Entry | null>;
  /** The server lacks commits that the mount has seen, as after a restore from a backup. */
  wentBack: boolean;
}

/** The part of a volume that a mount shows, by paths relative to the mount. */
export class Remote {
  readonly api: VolumeClient;
  readonly #subPath: string;

  constructor(api: VolumeClient, subPath: string) {
    this.api = api;
    this.#subPath = subPath;
  }

  inVolume(path: string): string {
    return joinPath(this.#subPath, path);
  }

  inMount(path: string): string {
    if (parsePath(path) === path && isWithin(path, this.#subPath)) return relativePath(path, this.#subPath);
    throw new PathEscapeError(`The server named ${quoted(path)}, which is outside the mount.`);
  }

  async lookUp(paths: string[], options: { at?: number; signal?: AbortSignal | undefined }) {
    const asked = paths.map((path) => this.inVolume(path));
    const found = await lookUp(this.api, asked, options);
    return (path: string) => found.get(this.inVolume(path));
  }

  /** The head, and the directory that the mount shows if it exists there. */
  async top(signal?: AbortSignal): Promise<{ commit: number; top: Entry | undefined }> {
    const path = this.#subPath;
    const { items, commit } = await this.api.lookup({ paths: [path] }, { signal });
    const top = items[0] ?? undefined;
    if (!top || top.type === "directory") return { commit, top: top && { ...top, path } };
    throw new NotADirectoryError(`${quoted(path)} is not a directory in the volume.`, { path });
  }

  /** A commit newer than `after` that left a file of this size and time at a path. */
  async commitThatWrote(path: string, { size, mtime }: Known, after: number, signal?: AbortSignal) {
    const query = { path: this.inVolume(path) };
    for await (const { items } of allPages((cursor) => this.api.commits({ ...query, cursor }, { signal }))) {
      for (const { commit, entry } of items) {
        if (commit <= after) return undefined;
        if (entry?.size === size && entry.mtime === mtime) return commit;
      }
    }
    return undefined;
  }

  async changesFor(ledger: Ledger, signal?: AbortSignal): Promise<RemoteChanges> {
    const { commit, top } = await this.top(signal);
    const { base } = ledger;
    const wentBack = ledger.hasGoneBackAt(commit);
    const entries = base === null || wentBack ? undefined : await this.#difference(base, commit, signal);
    if (!entries) return { commit, wentBack, entries: await this.#everything(ledger, top, commit, signal) };
    const unsure = [...ledger.unsure].filter((path) => !entries.has(path));
    const found = await this.lookUp(unsure, { at: commit, signal });
    for (const path of unsure) entries.set(path, found(path) ?? null);
    return { commit, wentBack, entries };
  }

  /** Undefined if the earlier commit is no longer kept. */
  async #difference(from: number, to: number, signal?: AbortSignal) {
    const entries: RemoteChanges["entries"] = new Map();
    if (from === to) return entries;
    const query = { from, to, path: this.#subPath, blocks: true, limit: PAGE_ITEMS };
    try {
      for await (const { items } of allPages((cursor) => this.api.diff({ ...query, cursor }, { signal }))) {
        for (const { path, after } of items) entries.set(this.inMount(path), after);
      }
    } catch (error) {
      if (hasCode(error, "CommitExpired")) return undefined;
      throw error;
    }
    entries.delete("");
    return entries;
  }

  async #everything(ledger: Ledger, top: Entry | undefined, at: number, signal?: AbortSignal) {
    const entries: RemoteChanges["entries"] = new Map();
    for (const path of ledger.unsure) entries.set(path, null);
    for (const [path] of ledger.entries()) entries.set(path, null);
    for await (const page of top ? listTree(this.api, top, at, signal) : []) {
      for (const entry of page) entries.set(this.inMount(entry.path), entry);
    }
    entries.delete("");
    return entries;
  }
}
