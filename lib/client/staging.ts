import { sumOf } from "../core/collections.ts";
import { hasCode } from "../core/errors.ts";
import { LIMITS, MiB } from "../core/limits.ts";
import { newId } from "../core/names.ts";
import { SECOND } from "../core/time.ts";
import type { CommitResult, Operation, StagingRequest } from "../core/wire/commits.ts";
import type { CallOptions } from "./connection.ts";
import type { VolumeClient } from "./volume-client.ts";

// Under nginx's default body limit, whatever the names are written in.
const PAGE_BYTES = MiB / 2;
const BYTES_PER_BLOCK = 92;

function sizeOf(operation: Operation): number {
  const blocks = operation.op === "put" ? operation.blocks.length * BYTES_PER_BLOCK : 0;
  const names = "path" in operation ? operation.path : "from" in operation ? operation.from + operation.to : "";
  return 120 + blocks + 3 * (names.length + (operation.op === "symlink" ? operation.target.length : 0));
}

interface SentPage {
  page: number;
  operations: Operation[];
  stored?: Promise<void>;
}

/**
 * One commit of any size. While it is open the server keeps its blocks and reserves its quota.
 * Send blocks, `add` the operations, `publish`, and always `close`.
 */
export class Staging {
  readonly #volume: VolumeClient;
  readonly #id = newId("st");
  readonly #options: CallOptions;
  readonly #closing = new AbortController();
  #request: StagingRequest;
  #renewal: ReturnType<typeof setInterval> | undefined;
  #pending: Operation[] = [];
  #pendingBytes = 0;
  #pages = 0;
  /** The page that is on its way while the next one fills. */
  #unconfirmed: SentPage | undefined;
  #open = true;

  private constructor(volume: VolumeClient, request: StagingRequest, options: CallOptions) {
    this.#volume = volume;
    this.#request = request;
    this.#options = options;
  }

  /** Fails with `QuotaExceeded`, before any byte moves, if `reserveBytes` does not fit. */
  static async open(volume: VolumeClient, request: StagingRequest = {}, options: CallOptions = {}): Promise<Staging> {
    const staging = new Staging(volume, request, options);
    const { leaseSeconds } = await volume.holdStaging(staging.#id, request, options);
    // A failed renewal loses nothing: the next one, or the commit, decides.
    const renew = () => volume.holdStaging(staging.#id, staging.#request, { retries: 0 }).catch(() => {});
    staging.#renewal = setInterval(renew, (leaseSeconds * SECOND) / 4);
    staging.#renewal.unref?.();
    const closing = staging.#closing;
    options.signal?.addEventListener("abort", () => closing.abort(options.signal?.reason), { signal: closing.signal });
    return staging;
  }

  /** Changes the reservation, for a change whose size becomes known as it goes. */
  async reserve(reserveBytes: number): Promise<void> {
    await this.#volume.holdStaging(this.#id, { ...this.#request, reserveBytes }, this.#options);
    this.#request = { ...this.#request, reserveBytes };
  }

  /** Operations apply in the order added. Wait for one call before the next. After a failure, repeat the call. */
  async add(operation: Operation): Promise<void> {
    const size = sizeOf(operation);
    const full = this.#pendingBytes + size > PAGE_BYTES || this.#pending.length === LIMITS.batchItems;
    if (full && this.#pending.length > 0) {
      await this.#confirmPage();
      this.#unconfirmed = this.#send(this.#pages++, this.#pending);
      this.#pending = [];
      this.#pendingBytes = 0;
    }
    this.#pending.push(operation);
    this.#pendingBytes += size;
  }

  /** A refused commit leaves the staging as it was, so this can be called again. */
  async publish({ partial, resend }: PublishOptions = {}): Promise<CommitResult> {
    await this.#confirmPage();
    const request = { operations: this.#pending, staging: { id: this.#id, pages: this.#pages }, partial };
    const options = { ...this.#options, idempotencyKey: this.#id };
    let lastMissing: string | undefined;
    for (;;) {
      try {
        const result = await this.#volume.commit(request, options);
        this.#open = false;
        clearInterval(this.#renewal);
        return result;
      } catch (error) {
        if (!resend || !hasCode(error, "BlocksMissing") || error.hashes?.join() === lastMissing) throw error;
        lastMissing = error.hashes?.join();
        await resend(error.hashes ?? []);
      }
    }
  }

  /** Gives up whatever was not published. If the server cannot be told, the lease lapses. */
  async close(): Promise<void> {
    this.#closing.abort();
    clearInterval(this.#renewal);
    if (!this.#open) return;
    this.#open = false;
    await this.#volume.dropStaging(this.#id, { retries: 0, stallTimeout: 2 * SECOND }).catch(() => {});
  }

  #send(page: number, operations: Operation[]): SentPage {
    const { signal } = this.#closing;
    const stored = this.#volume.stagePage(this.#id, page, operations, { ...this.#options, signal });
    // Its failure is met by the next call.
    stored.catch(() => {});
    return { page, operations, stored };
  }

  /** A page that failed is sent again by the call after the one that reports it. */
  async #confirmPage(): Promise<void> {
    if (!this.#unconfirmed) return;
    const { page, operations, stored } = this.#unconfirmed;
    this.#unconfirmed = { page, operations };
    await (stored ?? this.#send(page, operations).stored);
    this.#unconfirmed = undefined;
  }
}

export interface PublishOptions {
  partial?: boolean;
  /** Sends blocks again that the server turned out to lack. */
  resend?: (hashes: string[]) => Promise<void>;
}

/** Commits any number of operations whose blocks are stored already, staging them if one request cannot hold them. */
export async function commitOperations(
  volume: VolumeClient,
  operations: Operation[],
  { partial, ...options }: CallOptions & { partial?: boolean } = {},
): Promise<CommitResult> {
  if (sumOf(operations, sizeOf) <= PAGE_BYTES) return volume.commit({ operations, partial }, options);
  const staging = await Staging.open(volume, {}, options);
  try {
    for (const operation of operations) await staging.add(operation);
    return await staging.publish({ partial });
  } finally {
    await staging.close();
  }
}
