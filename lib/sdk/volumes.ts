import { limitedPages } from "../client/pages.ts";
import { hasCode, InvalidArgumentError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import { SECOND } from "../core/time.ts";
import type { VolumeInfo } from "../core/wire/volumes.ts";
import type { DeleteOptions, EphemeralOptions, FromNameOptions, ListOptions } from "./options.ts";
import type { ServerApi } from "./server-api.ts";
import { type FoundVolume, found } from "./volume-handle.ts";

function isMissingVolume(error: unknown): boolean {
  return hasCode(error, "VolumeNotFound", "EnvironmentNotFound");
}

export async function findVolume(
  server: ServerApi,
  nameOrId: string,
  options: FromNameOptions = {},
): Promise<FoundVolume> {
  const { environment = server.environment, createIfMissing, version } = options;
  const info = await server
    .volume(nameOrId, environment)
    .info()
    .catch((error) => {
      if (!createIfMissing || !isMissingVolume(error)) throw error;
      return server.createVolume({ name: nameOrId, version, allowExisting: true }, environment);
    });
  if (version === undefined || version === info.version) return found(server, info);
  throw new InvalidArgumentError(`The volume ${quoted(nameOrId)} has version ${info.version}, not ${version}.`, {
    hint: version > info.version ? "`tome upgrade` moves it to version 2." : "Leave out `version` to use it as it is.",
  });
}

export function listVolumes(server: ServerApi, options: ListOptions): AsyncGenerator<{ items: VolumeInfo[] }> {
  const { environment: env = server.environment, maxObjects, createdBefore: before, labels = {}, signal } = options;
  const label = Object.entries(labels).map(([key, value]) => (value === true ? key : `${key}=${value}`));
  const createdBefore = before instanceof Date ? (before.toJSON() ?? String(before)) : before;
  return limitedPages((page) => server.listVolumes({ env, label, createdBefore, ...page }, { signal }), maxObjects);
}

/** Answers with what was deleted. `approve` sees the very volume that will go, and throws to spare it. */
export async function deleteVolume(
  server: ServerApi,
  nameOrId: string,
  { environment, allowMissing, force, signal }: DeleteOptions,
  approve?: (volume: VolumeInfo) => Promise<void>,
): Promise<VolumeInfo | undefined> {
  try {
    const info = await server.volume(nameOrId, environment).info({ signal });
    await approve?.(info);
    await server.volume(info.id).delete({ confirm: info.id, force }, { signal });
    return info;
  } catch (error) {
    if (allowMissing && isMissingVolume(error)) return undefined;
    throw error;
  }
}

/** Creates a nameless volume and keeps it alive until `close` deletes it. */
export async function createEphemeral(server: ServerApi, options: EphemeralOptions) {
  const { environment = server.environment, version, quotaMiB, signal } = options;
  const info = await server.createVolume({ ephemeral: true, version, quotaMiB }, environment, { signal });
  const api = server.volume(info.id);
  const { leaseSeconds } = await api.heartbeat({ signal });
  // One lost beat does no harm, since several fit in a lease.
  const beat = () => api.heartbeat({ retries: 0 }).catch((error) => isMissingVolume(error) && clearInterval(timer));
  const timer = setInterval(beat, (leaseSeconds * SECOND) / 4).unref();

  async function close() {
    clearInterval(timer);
    await api.delete({ confirm: info.id, force: true }).catch((error) => {
      if (!isMissingVolume(error)) throw error;
    });
  }
  return { info, close };
}
