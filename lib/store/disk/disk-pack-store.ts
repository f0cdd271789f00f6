import { statfsSync } from "node:fs";
import { type FileHandle, mkdir, open, opendir, rm, rmdir, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { chunked } from "../../core/collections.ts";
import { NoSpaceError, systemCode } from "../../core/errors.ts";
import { formatBytes } from "../../core/format.ts";
import { GiB, MiB } from "../../core/limits.ts";
import { writeAt } from "../../core/node/file-ranges.ts";
import type { PackStore, StoredPack } from "../pack-store.ts";
import { RangeReader } from "./range-reader.ts";
import { DirectorySyncs } from "./sync.ts";

const SYNC_AHEAD_BYTES = 8 * MiB;
const FULL_HINT = "An admin can delete a volume, purge history, or give the server more disk.";

function ifMissing<Fallback>(fallback: Fallback): (error: unknown) => Fallback {
  return (error) => {
    if (systemCode(error) === "ENOENT") return fallback;
    throw error;
  };
}

/** Packs as files under one directory, which must exist. */
export class DiskPackStore implements PackStore {
  readonly #root: string;
  readonly #reader = new RangeReader();
  readonly #syncs = new DirectorySyncs();
  readonly #durableFolders = new Set<string>();

  constructor(root: string) {
    this.#root = root;
  }

  async write(key: string, chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void> {
    const path = join(this.#root, key);
    let handle: FileHandle | undefined;
    try {
      handle = await this.#create(path);
      await writeAll(handle, chunks);
      await Promise.all([handle.datasync(), this.#syncFolder(dirname(path))]);
      await handle.close();
    } catch (error) {
      if (handle) await handle.close().finally(() => rm(path, { force: true }));
      if (systemCode(error) !== "ENOSPC" && systemCode(error) !== "EDQUOT") throw error;
      throw new NoSpaceError("The server's disk is full.", { hint: FULL_HINT, cause: error });
    }
  }

  read(key: string, offset: number, length: number): Promise<Buffer | undefined> {
    return this.#reader.read(`${this.#root}/${key}`, offset, length).catch(ifMissing(undefined));
  }

  async remove(keys: readonly string[]): Promise<void> {
    const paths = keys.map((key) => `${this.#root}/${key}`);
    for (const some of chunked(paths, 8)) await Promise.all(some.map((path) => rm(path, { force: true })));
    this.#reader.letGo();
    for (const folder of new Set(paths.map(dirname))) {
      // Erased bytes must not come back after a power cut.
      await this.#syncs.sync(folder).catch(ifMissing(undefined));
      if (folder === this.#root) continue;
      // It fails, rightly, while the folder holds anything.
      await rmdir(folder).catch(() => {});
      this.#durableFolders.delete(folder);
    }
  }

  async *list(folder = ""): AsyncGenerator<StoredPack> {
    for await (const found of await opendir(join(this.#root, folder)).catch(ifMissing([]))) {
      const key = folder === "" ? found.name : `${folder}/${found.name}`;
      if (key === "lost+found") continue;
      const stats = await stat(join(this.#root, key)).catch(ifMissing(undefined));
      if (stats?.isFile()) yield { key, size: stats.size, modifiedAt: stats.mtimeMs };
      else if (stats?.isDirectory() && folder === "") yield* this.list(key);
    }
  }

  checkRoom(bytes: number): void {
    const { bsize, blocks, bavail } = statfsSync(this.#root);
    // Deleting writes to the database, and purging writes a new pack before it drops the old one.
    const reserve = Math.min(GiB, (bsize * blocks) / 8);
    const room = Math.max(0, bsize * bavail - reserve);
    if (bytes < room) return;
    throw new NoSpaceError(`The server's disk is too full: it has room for ${formatBytes(room)} more.`, {
      hint: FULL_HINT,
    });
  }

  async close(): Promise<void> {}

  async #create(path: string): Promise<FileHandle> {
    // The loop covers a folder that `remove` takes away between the two calls.
    for (;;) {
      const handle = await open(path, "wx", 0o600).catch(ifMissing(undefined));
      if (handle) return handle;
      this.#durableFolders.delete(dirname(path));
      // Not recursive: if the root has gone, so has the disk that was mounted there.
      await mkdir(dirname(path)).catch((error) => {
        if (systemCode(error) !== "EEXIST") throw error;
      });
    }
  }

  async #syncFolder(folder: string): Promise<void> {
    await this.#syncs.sync(folder);
    if (folder === this.#root || this.#durableFolders.has(folder)) return;
    await this.#syncs.sync(this.#root);
    this.#durableFolders.add(folder);
  }
}

/** A long object goes to the disk while more of it arrives, which leaves its last sync little to wait for. */
async function writeAll(handle: FileHandle, chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void> {
  let [size, synced, syncing] = [0, 0, Promise.resolve()];
  for await (const chunk of chunks) {
    if (size - synced >= SYNC_AHEAD_BYTES) {
      await syncing;
      [synced, syncing] = [size, handle.datasync()];
      // Its failure is met at the next await; until then it must not count as unhandled.
      syncing.catch(() => {});
    }
    await writeAt(handle, size, chunk);
    size += chunk.length;
  }
  await syncing;
}
