import { commitOperations } from "../client/staging.ts";
import { collect } from "../core/collections.ts";
import { InvalidArgumentError, ReadOnlyError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import { checkVolumeName, isVolumeId } from "../core/names.ts";
import type { CommitResult } from "../core/wire/commits.ts";
import type { Entry } from "../core/wire/entries.ts";
import type { VolumeInfo } from "../core/wire/volumes.ts";
import { serverOf } from "./client.ts";
import { listEntries } from "./listing.ts";
import type { MountOptions, VolumeMount } from "./mount/volume-mount.ts";
import type {
  Abortable,
  CreateOptions,
  DeleteOptions,
  EphemeralOptions,
  FromNameOptions,
  ListingOptions,
  ListOptions,
  RecursiveOptions,
  ServerOptions,
} from "./options.ts";
import { relocations } from "./relocation.ts";
import { type DownloadOptions, type DownloadResult, download } from "./transfer/download.ts";
import { type ReadOptions, readFile } from "./transfer/read-file.ts";
import { type UploadOptions, type UploadResult, upload } from "./transfer/upload.ts";
import { type UploadBatch, withBatch } from "./upload-batch.ts";
import { VolumeFs } from "./volume-fs.ts";
import { type FoundVolume, VolumeHandle } from "./volume-handle.ts";
import { createEphemeral, deleteVolume, findVolume, listVolumes } from "./volumes.ts";

/** A file tree on a Tome server. */
export class Volume implements AsyncDisposable {
  /** Creates, lists and deletes named volumes. */
  static readonly objects = {
    async create(name: string, options: CreateOptions = {}): Promise<Volume> {
      const server = serverOf(options.client);
      const {
        environment = server.environment,
        allowExisting,
        version,
        quotaMiB,
        retentionDays,
        labels,
        signal,
      } = options;
      const volume = { name, allowExisting, version, quotaMiB, retentionDays, labels };
      return new Volume(VolumeHandle.of(server, await server.createVolume(volume, environment, { signal })));
    },

    /** Newest first. */
    async list(options: ListOptions = {}): Promise<Volume[]> {
      const server = serverOf(options.client);
      const pages = await collect(listVolumes(server, options));
      return pages.flatMap(({ items }) => items.map((info) => new Volume(VolumeHandle.of(server, info))));
    },

    /** Erases a volume and its history. */
    async delete(name: string, options: DeleteOptions = {}): Promise<void> {
      await deleteVolume(serverOf(options.client), name, options);
    },
  };

  /** Asks the server nothing until first use or `hydrate()`, and from then on holds the volume's id. */
  static fromName(name: string, options: FromNameOptions = {}): Volume {
    return new Volume(
      new VolumeHandle({ name }, async () => {
        checkVolumeName(name);
        return findVolume(serverOf(options.client), name, options);
      }),
    );
  }

  /** Asks the server nothing until first use or `hydrate()`. */
  static fromId(id: string, options: ServerOptions = {}): Volume {
    return new Volume(
      new VolumeHandle({ id }, async () => {
        if (isVolumeId(id)) return findVolume(serverOf(options.client), id, options);
        throw new InvalidArgumentError(`${quoted(id)} is not a volume id.`, { hint: "Use fromName for a name." });
      }),
    );
  }

  /** Like `fromName`, but it finds the volume now. */
  static lookup(name: string, options: FromNameOptions & Abortable = {}): Promise<Volume> {
    return Volume.fromName(name, options).hydrate(options);
  }

  static async rename(oldName: string, newName: string, options: ServerOptions & Abortable = {}): Promise<void> {
    const { api } = await findVolume(serverOf(options.client), oldName, options);
    await api.update({ name: newName }, { signal: options.signal });
  }

  /** A nameless volume, deleted on `close()`, on disposal, or soon after this process has ended. */
  static async ephemeral(options: EphemeralOptions = {}): Promise<Volume> {
    const server = serverOf(options.client);
    const { info, close } = await createEphemeral(server, options);
    return new Volume(VolumeHandle.of(server, info), { close });
  }

  readonly fs = new VolumeFs((purpose, signal) => this.access(purpose, signal));
  readonly isReadOnly: boolean;
  readonly #handle: VolumeHandle;
  readonly #close: (() => Promise<void>) | undefined;

  private constructor(handle: VolumeHandle, kind: { readOnly?: boolean; close?: () => Promise<void> } = {}) {
    this.#handle = handle;
    this.isReadOnly = kind.readOnly ?? false;
    this.#close = kind.close;
  }

  /** Undefined until a volume from `fromName` is first used. */
  get id(): string | undefined {
    return this.#handle.known.id;
  }

  /** As last seen. Null for an ephemeral volume, and until a volume from `fromId` is first used. */
  get name(): string | null {
    return this.#handle.known.name ?? null;
  }

  async hydrate({ signal }: Abortable = {}): Promise<this> {
    await this.#handle.get(signal);
    return this;
  }

  async info({ signal }: Abortable = {}): Promise<VolumeInfo> {
    const { api } = await this.access("read", signal);
    const info = await api.info({ signal });
    this.#handle.known = info;
    return info;
  }

  /** The entries of a directory, a file alone, or what a glob matches. */
  listdir(path = "/", { recursive = false, ...options }: ListingOptions = {}): Promise<Entry[]> {
    return collect(this.iterdir(path, { ...options, recursive }));
  }

  /** Like `listdir`, but recursive by default, and fetched as it is read. */
  async *iterdir(path = "/", { recursive = true, ...options }: ListingOptions = {}): AsyncGenerator<Entry> {
    const { api } = await this.access("read", options.signal);
    for await (const { items } of listEntries(api, path, { ...options, recursive })) yield* items;
  }

  /** A file's bytes, in verified chunks. */
  async *readFile(path: string, { at, signal, onProgress }: ReadOptions = {}): AsyncGenerator<Uint8Array> {
    const { api } = await this.access("read", signal);
    yield* readFile(api, path, { at, signal, onProgress });
  }

  /** Fetches a file or directory to the local disk, as `tome get` does. */
  async download(path: string, local: string, options: DownloadOptions = {}): Promise<DownloadResult> {
    const { api } = await this.access("read", options.signal);
    return download(api, path, local, options);
  }

  /** Commits all that the callback adds, at once, or nothing if anything fails. */
  async batchUpload(fill: (batch: UploadBatch) => unknown, options: UploadOptions = {}): Promise<UploadResult> {
    const { api, info } = await this.access("write", options.signal);
    // A volume can be upgraded while it is held.
    const { version } = info.version === 1 ? await this.info(options) : info;
    return withBatch(fill, (sources) => upload(api, sources, { ...options, hardLinks: version > 1 }));
  }

  async removeFile(path: string, { recursive, signal }: RecursiveOptions = {}): Promise<CommitResult> {
    const { api } = await this.access("write", signal);
    return api.commit({ operations: [{ op: "remove", path, recursive }] }, { signal });
  }

  /** Copies within the volume, as `cp` does, replacing files. No bytes move. */
  async copyFiles(
    sources: string | string[],
    destination: string,
    options: RecursiveOptions = {},
  ): Promise<CommitResult> {
    const { recursive, signal } = options;
    const { api } = await this.access("write", signal);
    const operations = relocations("copy", [sources].flat(), destination, { recursive, force: true });
    return commitOperations(api, operations, { signal });
  }

  /** Downloads the volume into a local directory, whose changes are then committed. */
  async mount(directory: string, options: MountOptions = {}): Promise<VolumeMount> {
    const { readOnly = this.isReadOnly } = options;
    const volume = await this.access(readOnly ? "read" : "write", options.signal);
    const { openMount } = await import("./mount/open-mount.ts");
    return openMount(volume, directory, { ...options, readOnly });
  }

  /** The same volume, through which every write fails with `ReadOnly`. */
  readOnly(): Volume {
    return new Volume(this.#handle, { readOnly: true });
  }

  /** Deletes a volume from `ephemeral()`. On any other it does nothing. */
  async close(): Promise<void> {
    await this.#close?.();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal */
  async access(purpose: "read" | "write", signal?: AbortSignal): Promise<FoundVolume> {
    if (purpose === "read" || !this.isReadOnly) return this.#handle.get(signal);
    throw new ReadOnlyError("This handle is read-only.", { hint: "Write through the volume that it came from." });
  }
}
