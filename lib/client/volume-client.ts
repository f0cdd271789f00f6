import { IsADirectoryError, PathNotFoundError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import { frameHeader } from "../core/frames.ts";
import { checkVolumeName, isVolumeId } from "../core/names.ts";
import { encodePath, parsePath } from "../core/paths.ts";
import { MINUTE } from "../core/time.ts";
import type { BlockReadRequest } from "../core/wire/blocks.ts";
import type { CommitRequest, CommitResult, Operation, StagingInfo, StagingRequest } from "../core/wire/commits.ts";
import type { Page, PageQuery } from "../core/wire/common.ts";
import type { BlockRef, EntriesPage, EntriesQuery, Entry, LookupRequest, LookupResult } from "../core/wire/entries.ts";
import type { CommitInfo, CommitsQuery, DeletedEntry, DiffPage, DiffQuery } from "../core/wire/history.ts";
import type { CollectionReport } from "../core/wire/maintenance.ts";
import type { Lease, MountInfo, MountRequest, Usage, VolumeChanges, VolumeInfo } from "../core/wire/volumes.ts";
import type { Call, CallOptions, Connection, Query } from "./connection.ts";
import { readBytes } from "./responses.ts";
import type { RequestBody, TransportResponse } from "./transport.ts";

export interface ReadOptions extends CallOptions {
  at?: number | undefined;
  /** From `start` up to, and not including, `end`. */
  range?: { start: number; end: number };
  /** Fails with `PreconditionFailed` if the file's `etag` is another. */
  ifMatch?: string | undefined;
}

export interface WriteOptions extends CallOptions {
  force?: boolean | undefined;
  ifMatch?: string | undefined;
}

// The server is silent while it applies a large commit.
const COMMIT_STALL_TIMEOUT = 10 * MINUTE;

const matching = (etag: string | undefined): Record<string, string> => (etag ? { "if-match": `"${etag}"` } : {});

/** The routes under `/volumes/{volume}`. */
export class VolumeClient {
  readonly #connection: Connection;
  readonly #base: string;
  readonly #environment: string | undefined;

  constructor(connection: Connection, idOrName: string, environment?: string) {
    if (!isVolumeId(idOrName)) checkVolumeName(idOrName);
    this.#connection = connection;
    this.#base = `/volumes/${idOrName}`;
    this.#environment = isVolumeId(idOrName) ? undefined : environment;
  }

  info(options?: CallOptions): Promise<VolumeInfo> {
    return this.#json("GET", "", options);
  }

  update(changes: VolumeChanges, options?: CallOptions): Promise<VolumeInfo> {
    return this.#json("PATCH", "", { ...options, json: changes });
  }

  /** `confirm` is the volume's id; `force` deletes it even while it is mounted. */
  delete(query: { confirm: string; force?: boolean }, options?: CallOptions): Promise<void> {
    return this.#json("DELETE", "", { stallTimeout: 0, ...options, query });
  }

  usage(options?: CallOptions): Promise<Usage> {
    return this.#json("GET", "/usage", options);
  }

  /** Keeps an ephemeral volume alive. */
  heartbeat(options?: CallOptions): Promise<Lease> {
    return this.#json("POST", "/heartbeat", options);
  }

  purge(options?: CallOptions): Promise<CollectionReport> {
    return this.#json("POST", "/purge", { stallTimeout: 0, ...options });
  }

  entries(query: EntriesQuery = {}, options?: CallOptions): Promise<EntriesPage> {
    return this.#json("GET", "/entries", { ...options, query: { ...query, path: parsePath(query.path ?? "") } });
  }

  lookup(request: LookupRequest, options?: CallOptions): Promise<LookupResult> {
    return this.#json("POST", "/entries/lookup", { ...options, json: request });
  }

  /** The entry at a path, a directory or the root included, and the commit that was read. */
  async stat(
    path: string,
    request: Omit<LookupRequest, "paths"> = {},
    options?: CallOptions,
  ): Promise<{ entry: Entry; commit: number }> {
    const { items, commit } = await this.lookup({ ...request, paths: [path] }, options);
    if (!items[0]) throw new PathNotFoundError(`${quoted(parsePath(path))} does not exist.`, { path: parsePath(path) });
    return { entry: items[0], commit };
  }

  /** A file's address. `download` makes a browser save it. */
  fileUrl(path: string, query: { at?: number | undefined; download?: boolean } = {}): string {
    return this.#href(fileRoute(path), query);
  }

  /** The address of a zip of `names` in the directory `path`, or of that directory when there are no names. */
  zipUrl({ names, ...query }: { path: string; names?: string[]; at?: number | undefined }): string {
    return this.#href("/zip", { ...query, name: names });
  }

  /** Reads a zip into memory, for more names than `zipUrl` can hold. */
  readZip(request: { path: string; names: string[]; at?: number | undefined }, options?: CallOptions) {
    return this.#request("POST", "/zip", { ...options, json: request }, readBytes);
  }

  /** Reads a small file, or a range of any file, into memory. */
  readFile(path: string, { at, range, ifMatch, ...options }: ReadOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
    if (range && range.end <= range.start) return Promise.resolve(new Uint8Array());
    const headers = { ...matching(ifMatch), ...(range && { range: `bytes=${range.start}-${range.end - 1}` }) };
    return this.#request("GET", fileRoute(path), { ...options, headers, query: { at } }, readBytes);
  }

  /** Writes a file in one request. Large files go by blocks, which can be resumed. */
  writeFile(path: string, body: RequestBody, { force, ifMatch, ...options }: WriteOptions = {}): Promise<CommitResult> {
    return this.#json("PUT", fileRoute(path), { ...options, body, headers: matching(ifMatch), query: { force } });
  }

  commit(request: CommitRequest, options?: CallOptions): Promise<CommitResult> {
    return this.#json("POST", "/commits", { stallTimeout: COMMIT_STALL_TIMEOUT, ...options, json: request });
  }

  commits(query: CommitsQuery = {}, options?: CallOptions): Promise<Page<CommitInfo>> {
    return this.#json("GET", "/commits", { ...options, query });
  }

  /** What differs between two commits, each directory before its contents. */
  diff(query: DiffQuery, options?: CallOptions): Promise<DiffPage> {
    return this.#json("GET", "/diff", { ...options, query });
  }

  deleted(query: PageQuery = {}, options?: CallOptions): Promise<Page<DeletedEntry>> {
    return this.#json("GET", "/deleted", { ...options, query });
  }

  /** Which of these blocks must be sent. The others are kept for a day from now. */
  async missingBlocks(hashes: string[], options?: CallOptions): Promise<string[]> {
    return (await this.#json<{ missing: string[] }>("POST", "/blocks/missing", { ...options, json: { hashes } }))
      .missing;
  }

  /** Stores blocks as one pack and answers with the server's hash of each. */
  async writeBlocks(blocks: Uint8Array[] | Blob[], options?: CallOptions): Promise<BlockRef[]> {
    const parts = blocks.flatMap((block) => [frameHeader(block instanceof Blob ? block.size : block.length), block]);
    const body = blocks[0] instanceof Blob ? new Blob(parts as BlobPart[]) : (parts as Uint8Array[]);
    const headers = { "content-type": "application/octet-stream" };
    return (await this.#json<{ blocks: BlockRef[] }>("POST", "/blocks", { ...options, body, headers })).blocks;
  }

  /** Hands `read` the blocks' bytes, end to end in the order asked. It runs again if the answer breaks off. */
  readBlocks<Answer>(
    request: BlockReadRequest,
    read: (response: TransportResponse) => Promise<Answer>,
    options?: CallOptions,
  ): Promise<Answer> {
    return this.#request("POST", "/blocks/read", { ...options, json: request }, read);
  }

  /** Opens or renews a staging under an id of the caller's choosing. */
  holdStaging(id: string, request: StagingRequest, options?: CallOptions): Promise<StagingInfo> {
    return this.#json("PUT", `/stagings/${id}`, { ...options, json: request });
  }

  stagePage(id: string, page: number, operations: Operation[], options?: CallOptions): Promise<void> {
    return this.#json("PUT", `/stagings/${id}/pages/${page}`, { ...options, json: { operations } });
  }

  dropStaging(id: string, options?: CallOptions): Promise<void> {
    return this.#json("DELETE", `/stagings/${id}`, options);
  }

  mounts(query: PageQuery = {}, options?: CallOptions): Promise<Page<MountInfo>> {
    return this.#json("GET", "/mounts", { ...options, query });
  }

  /** Opens or renews a mount's lease under an id of the caller's choosing. */
  holdMount(id: string, request: MountRequest, options?: CallOptions): Promise<MountInfo> {
    return this.#json("PUT", `/mounts/${id}`, { ...options, json: request });
  }

  dropMount(id: string, options?: CallOptions): Promise<void> {
    return this.#json("DELETE", `/mounts/${id}`, options);
  }

  #scoped(call: Call = {}): Call {
    return { ...call, query: { env: this.#environment, ...call.query } };
  }

  #href(route: string, query: Query): string {
    return this.#connection.href(this.#base + route, this.#scoped({ query }).query);
  }

  #json<Answer>(method: string, route: string, call?: Call): Promise<Answer> {
    return this.#connection.json(method, this.#base + route, this.#scoped(call));
  }

  #request<Answer>(method: string, route: string, call: Call, read: (response: TransportResponse) => Promise<Answer>) {
    return this.#connection.request(method, this.#base + route, this.#scoped(call), read);
  }
}

function fileRoute(path: string): string {
  const encoded = encodePath(path);
  if (encoded === "") throw new IsADirectoryError("The volume's root is a directory.", { path: "" });
  return `/files/${encoded}`;
}
