import { lstatSync, realpathSync, statSync } from "node:fs";
import type { VolumeClient } from "../../client/volume-client.ts";
import {
  IsADirectoryError,
  LimitExceededError,
  NotADirectoryError,
  PathAlreadyExistsError,
} from "../../core/errors.ts";
import { formatBytes, quoted } from "../../core/format.ts";
import { LIMITS } from "../../core/limits.ts";
import { breathe } from "../../core/node/breathe.ts";
import { checkPathLength, parentPath, utf8Length, type VolumePath } from "../../core/paths.ts";
import type { BlockRef, Entry, EntryType } from "../../core/wire/entries.ts";
import { compileExclusion, describeLocal, type LocalEntry, walkLocal } from "./local-tree.ts";
import { lookUp } from "./lookup.ts";
import type { ByteStream } from "./send-stream.ts";

const PAGE_ITEMS = 2000;

export interface UploadSource {
  /** A local file or directory, bytes, or a stream. */
  from: string | Uint8Array | ByteStream;
  /** The path that it gets in the volume. */
  to: VolumePath;
  mode?: number | undefined;
  exclude?: string[] | undefined;
}

export interface PlannedEntry extends Partial<Omit<LocalEntry, "source">> {
  path: string;
  type: EntryType;
  size: number;
  source: UploadSource["from"];
  /** The blocks of the file that it replaces. */
  stored?: BlockRef[] | undefined;
}

/** A symlink that the caller names is followed, unless it leads nowhere. Those found below a directory never are. */
function resolveNamed(path: string): string {
  return lstatSync(path).isSymbolicLink() && statSync(path, { throwIfNoEntry: false }) ? realpathSync(path) : path;
}

async function entriesOf({ from, to, mode, exclude }: UploadSource): Promise<Iterable<PlannedEntry>> {
  if (typeof from !== "string") {
    return [{ source: from, path: to, type: "file", size: from instanceof Uint8Array ? from.length : 0, mode }];
  }
  const top = describeLocal(resolveNamed(from), to);
  const excludes = await compileExclusion(exclude);
  return (function* () {
    if (to !== "" || top.type !== "directory") yield { ...top, mode: mode ?? top.mode };
    if (top.type === "directory") yield* walkLocal(top, excludes);
  })();
}

function* ancestorsOf(path: string): Generator<string> {
  for (let parent = parentPath(path); parent !== ""; parent = parentPath(parent)) yield parent;
}

function notADirectory(path: string): NotADirectoryError {
  const hint = "Choose another destination, or remove it first.";
  return new NotADirectoryError(`${quoted(path)} is in the volume and is not a directory.`, { path, hint });
}

function checkEntry({ path, type, size }: PlannedEntry, stored: Entry | undefined, force: boolean): void {
  checkPathLength(utf8Length(path), path);
  if (size > LIMITS.fileBytes) {
    throw new LimitExceededError(`${quoted(path)} is ${formatBytes(size)}; a file must be under 1 TiB.`, { path });
  }
  if (!stored) return;
  if (type === "directory") {
    if (stored.type !== "directory") throw notADirectory(path);
  } else if (stored.type === "directory") {
    throw new IsADirectoryError(`${quoted(path || "/")} is a directory in the volume, which a file never replaces.`, {
      path,
      hint: "Choose another name, or remove the directory first.",
    });
  } else if (!force) {
    const hint = "To replace it, use force (-f).";
    throw new PathAlreadyExistsError(`${quoted(path)} already exists in the volume.`, { path, hint });
  }
}

/** What the sources hold, page by page, beside what the volume has there. It fails at the first conflict. */
export async function* planUpload(
  volume: VolumeClient,
  sources: UploadSource[],
  { force = false, signal }: { force?: boolean | undefined; signal?: AbortSignal | undefined },
): AsyncGenerator<PlannedEntry[]> {
  const tops = new Set<string>(sources.map(({ to }) => to));
  const above = new Set(sources.flatMap(({ to }) => [...ancestorsOf(to)]));
  const known = await lookUp(volume, new Set([...above, ...tops]), { signal });
  for (const path of above) if ((known.get(path)?.type ?? "directory") !== "directory") throw notADirectory(path);

  // Nothing below a directory that the volume lacks needs asking about.
  const absent = new Set([...tops].filter((path) => !known.has(path)));
  async function compared(page: PlannedEntry[]): Promise<PlannedEntry[]> {
    const unknown: string[] = [];
    for (const { path, type } of page) {
      if (tops.has(path)) continue;
      if (!absent.has(parentPath(path))) unknown.push(path);
      else if (type === "directory") absent.add(path);
    }
    const found = await lookUp(volume, unknown, { signal });
    for (const entry of page) {
      const stored = found.get(entry.path) ?? known.get(entry.path);
      checkEntry(entry, stored, force);
      entry.stored = stored?.blocks;
      if (!stored && entry.type === "directory") absent.add(entry.path);
    }
    return page;
  }

  let page: PlannedEntry[] = [];
  for (const source of sources) {
    for (const entry of await entriesOf(source)) {
      if (page.push(entry) === PAGE_ITEMS) {
        yield await compared(page);
        page = [];
      }
      await breathe();
      signal?.throwIfAborted();
    }
  }
  yield await compared(page);
}
