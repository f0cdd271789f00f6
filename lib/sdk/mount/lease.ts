import { hostname } from "node:os";
import type { CallOptions } from "../../client/connection.ts";
import type { VolumeClient } from "../../client/volume-client.ts";
import { hasCode } from "../../core/errors.ts";
import { newId } from "../../core/names.ts";
import { SECOND } from "../../core/time.ts";
import type { MountDirectory } from "./directory.ts";
import { writeHeader } from "./ledger.ts";

/** Far more often than a lease needs, so that a mount soon learns that its volume was deleted. */
const RENEWAL_INTERVAL = 10 * SECOND;
const BRIEFLY: CallOptions = { retries: 0, stallTimeout: 5 * SECOND };

/** Tells the server that a mount is live, which retains the mount's commit and guards the volume against deletion. */
export class MountLease {
  readonly #api: VolumeClient;
  readonly #directory: MountDirectory;
  readonly #shownPath: string;
  #timer: NodeJS.Timeout | undefined;
  #renewal: Promise<unknown> = Promise.resolve();
  #onFailure: (error: unknown) => void = () => {};

  constructor(api: VolumeClient, directory: MountDirectory, shownPath = directory.path) {
    this.#api = api;
    this.#directory = directory;
    this.#shownPath = shownPath;
  }

  /** Takes over a killed mount's lease, unless that was another user's. */
  async take(onFailure: (error: unknown) => void, signal?: AbortSignal): Promise<void> {
    const { header, folder } = this.#directory;
    await this.#hold({ signal }).catch(async (error) => {
      if (!hasCode(error, "PermissionDenied")) throw error;
      header.leaseId = newId("mo");
      writeHeader(folder, header);
      await this.#hold({ signal }).catch((refusal) => {
        if (header.readOnly || !hasCode(refusal, "PermissionDenied")) throw refusal;
        throw refusal.with({ hint: "Mount it read-only: --read-only, :ro in a sandbox, or readOnly in the SDK." });
      });
    });
    this.#onFailure = onFailure;
    this.#timer = setInterval(() => this.renew(), RENEWAL_INTERVAL).unref();
  }

  /** It never rejects, since the next renewal makes up for a lost one. */
  async renew(): Promise<void> {
    this.#renewal = this.#renewal.then(() => this.#timer && this.#hold(BRIEFLY)).catch(this.#onFailure);
    await this.#renewal;
  }

  /** If the server cannot be told, the lease lapses. */
  async drop(): Promise<void> {
    if (!this.#timer) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
    await this.#renewal;
    await this.#api.dropMount(this.#directory.header.leaseId, BRIEFLY).catch(() => {});
  }

  async #hold(options: CallOptions): Promise<void> {
    const { leaseId, subPath, readOnly } = this.#directory.header;
    const request = { host: hostname(), path: this.#shownPath, subPath, readOnly };
    const commit = this.#directory.ledger.base ?? undefined;
    await this.#api.holdMount(leaseId, { ...request, commit }, options).catch((error) => {
      if (!hasCode(error, "CommitExpired", "CommitNotFound")) throw error;
      return this.#api.holdMount(leaseId, request, options);
    });
  }
}
