import { lstatSync, mkdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { VolumeClient } from "../../client/volume-client.ts";
import { breathe } from "../../core/node/breathe.ts";
import { baseName, parsePath } from "../../core/paths.ts";
import type { Entry } from "../../core/wire/entries.ts";
import { fetchFiles } from "./fetch-files.ts";
import { LocalWriter, type Placement } from "./local-writer.ts";
import { Obstacles } from "./obstacles.ts";
import { replayable } from "./pipeline.ts";
import { type SkippedPath, Tally, type TransferResult } from "./progress.ts";
import type { ReadOptions } from "./read-file.ts";

const PAGE_ITEMS = 2000;

const SOCKET = { code: "ENOTSUP", detail: "A socket cannot be downloaded." };

export interface DownloadOptions extends ReadOptions {
  /** Replace local files that differ. Nothing else is deleted. */
  force?: boolean | undefined;
}

export interface DownloadResult extends TransferResult {
  /** The absolute path that the download has. */
  path: string;
  /** The sockets that were left out, since one means nothing without its program. */
  skipped: SkippedPath[];
}

/** An entry and all below it as of one commit, with blocks. Each page is fetched while the one before is used. */
export async function* listTree(
  volume: VolumeClient,
  top: Entry,
  at: number,
  signal?: AbortSignal,
): AsyncGenerator<Entry[]> {
  yield [top];
  if (top.type !== "directory") return;
  const query = { path: top.path, at, recursive: true, blocks: true, limit: PAGE_ITEMS };
  for (let next = volume.entries(query, { signal }); ; ) {
    const { items, nextCursor } = await next;
    if (nextCursor === null) return yield items;
    next = volume.entries({ ...query, cursor: nextCursor }, { signal });
    next.catch(() => {});
    yield items;
  }
}

/** An existing directory receives the entry's name. Otherwise `local` is the new name, and its parents are made. */
function destinationOf(entry: Entry, local: string): string {
  const isDirectory = statSync(local, { throwIfNoEntry: false })?.isDirectory();
  const receives = isDirectory || (local.endsWith("/") && entry.type !== "directory");
  const parent = receives ? local : dirname(local);
  if (!isDirectory) mkdirSync(parent, { recursive: true });
  return join(realpathSync.native(parent), receives ? baseName(entry.path) : basename(local));
}

interface Job extends DownloadOptions {
  top: Entry;
  at: number;
  destination: string;
  tally: Tally;
}

async function writeTree(volume: VolumeClient, job: Job): Promise<{ skipped: SkippedPath[]; overtaken: boolean }> {
  const { top, at, destination, tally, force = false, signal } = job;
  let listing = (): AsyncIterable<Entry[]> => listTree(volume, top, at, signal);
  const obstacles = new Obstacles({ force, signal });
  if (lstatSync(destination, { throwIfNoEntry: false })) {
    listing = replayable(listing);
    await obstacles.checkAll(listing(), top.path, destination);
  }

  const writer = new LocalWriter(top.path, destination, obstacles, force);
  const skipped: SkippedPath[] = [];
  async function* files(): AsyncGenerator<Placement> {
    for await (const page of listing()) {
      for (const entry of page) {
        await breathe();
        signal?.throwIfAborted();
        const placement = entry.type === "socket" ? undefined : await writer.add(entry);
        if (placement) yield placement;
        else if (entry.type === "file") tally.add({ files: 1, bytes: entry.size });
        else if (entry.type === "socket") skipped.push({ path: entry.path, ...SOCKET });
      }
    }
  }

  try {
    for await (const placement of fetchFiles(volume, files(), { at, tally, signal })) {
      writer.complete(placement);
      tally.add({ files: 1 });
    }
    await writer.finish();
  } finally {
    writer.close();
  }
  return { skipped, overtaken: writer.overtaken };
}

/** Fetches a file or a directory as of one commit. Running it again after a failure resumes it. */
export async function download(
  volume: VolumeClient,
  remote: string,
  local: string,
  options: DownloadOptions = {},
): Promise<DownloadResult> {
  const { entry, commit } = await volume.stat(remote, { at: options.at, blocks: true }, { signal: options.signal });
  const top = { ...entry, path: parsePath(remote) };
  const destination = destinationOf(top, local);
  const tally = new Tally(options.onProgress);
  tally.add({ totalBytes: top.size, totalFiles: top.fileCount ?? Number(top.type === "file") });
  for (;;) {
    const { skipped, overtaken } = await writeTree(volume, { ...options, top, at: commit, destination, tally });
    if (!overtaken) return { ...tally.result(commit), path: destination, skipped };
    // The other writer is often a download of the same thing, and then another round finds all in place.
    tally.startOver();
  }
}
