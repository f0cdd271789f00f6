import type { VolumeClient } from "../client/volume-client.ts";
import type { VolumeInfo } from "../core/wire/volumes.ts";
import type { ServerApi } from "./server-api.ts";

/** A volume that was found. `api` addresses it by id, so a rename or a reused name cannot redirect it. */
export interface FoundVolume {
  /** Its server's address. */
  url: string;
  api: VolumeClient;
  info: VolumeInfo;
}

export function found(server: ServerApi, info: VolumeInfo): FoundVolume {
  return { url: server.url, api: server.volume(info.id), info };
}

/** Finds a volume at first use and then holds it. A failed search is tried again at the next use. */
export class VolumeHandle {
  /** What is known of it so far. */
  known: { id?: string; name?: string | null };
  readonly #find: () => Promise<FoundVolume>;
  #finding: Promise<FoundVolume> | undefined;

  constructor(known: VolumeHandle["known"], find: () => Promise<FoundVolume>) {
    this.known = known;
    this.#find = find;
  }

  static of(server: ServerApi, info: VolumeInfo): VolumeHandle {
    return new VolumeHandle(info, async () => found(server, info));
  }

  /** Callers share one search, so an abort ends only this caller's wait for it. */
  get(signal?: AbortSignal): Promise<FoundVolume> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const abort = () => reject(signal?.reason);
      signal?.addEventListener("abort", abort);
      this.#finding ??= this.#search();
      this.#finding.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
    });
  }

  async #search(): Promise<FoundVolume> {
    try {
      const volume = await this.#find();
      this.known = volume.info;
      return volume;
    } catch (error) {
      this.#finding = undefined;
      throw error;
    }
  }
}
