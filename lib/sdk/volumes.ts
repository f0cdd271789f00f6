import { limitedPages } from "../client/pages.ts";
import { hasCode, InvalidArgumentError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import { SECOND } from "../core/time.ts";
import type { VolumeInfo } from "../core/wire/volumes.ts";
import { Client } from "./client.ts";
import type { DeleteOptions, EphemeralOptions, FromNameOptions, ListOptions, ServerOptions } from "./options.ts";
import { type FoundVolume, found } from "./volume-handle.ts";

function isMissingVolume(error: unknown): boolean {
  return hasCode(error, "VolumeNotFound", "EnvironmentNotFound");
}

/** The client and environment that a call is for. */
export function serverOf({ client = new Client(), environment = client.environment }: ServerOptions) {
  return { client, environment };
}

export async function findVolume(nameOrId: string, options: FromNameOptions): Promise<FoundVolume> {
  const { client, environment } = serverOf(options);
  const { createIfMissing, version } = options;
  const info = await client
    .volume(nameOrId, environment)
    .info()
    .catch((error) => {
      if (!createIfMissing || !isMissingVolume(error)) throw error;
      return client.createVolume({ name: nameOrId, version, allowExisting: true }, environment);
    });
  if (version === undefined || version === info.version) return found(client, info);
  throw new InvalidArgumentError(`The volume ${quoted(nameOrId)} has version ${info.version}, not ${version}.`, {
    hint: version > info.version ? "`tome upgrade` moves it to version 2." : "Leave out `version` to use it as it is.",
  });
}

export function listVolumes(options: ListOptions): AsyncGenerator<{ items: VolumeInfo[] }> {
  const { client, environment: env } = serverOf(options);
  const { maxObjects, createdBefore: before, labels = {}, signal } = options;
  const label = Object.entries(labels).map(([key, value]) => (value === true ? key : `${key}=${value}`));
  const createdBefore = before instanceof Date ? (before.toJSON() ?? String(before)) : before;
  return limitedPages((page) => client.listVolumes({ env, label, createdBefore, ...page }, { signal }), maxObjects);
}

/** Answers with what was deleted. `approve` sees the very volume that will go, and throws to spare it. */
export async function deleteVolume(
  nameOrId: string,
  { allowMissing, force, signal, ...options }: DeleteOptions,
  approve?: (volume: VolumeInfo) => Promise<void>,
): Promise<VolumeInfo | undefined> {
  const { client, environment } = serverOf(options);
  try {
    const info = await client.volume(nameOrId, environment).info({ signal });
    await approve?.(info);
    await client.volume(info.id).delete({ confirm: info.id, force }, { signal });
    return info;
  } catch (error) {
    if (allowMissing && isMissingVolume(error)) return undefined;
    throw error;
  }
}

/** Creates a nameless volume and keeps it alive until `close` deletes it. */
export async function createEphemeral({ version, quotaMiB, signal, ...options }: EphemeralOptions) {
  const { client, environment } = serverOf(options);
  const info = await client.createVolume({ ephemeral: true, version, quotaMiB }, environment, { signal });
  const api = client.volume(info.id);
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
  return { client, info, close };
}
