import type { CallOptions } from "../../client/connection.ts";
import type { VolumeClient } from "../../client/volume-client.ts";
import { KiB, LIMITS } from "../../core/limits.ts";
import type { Entry } from "../../core/wire/entries.ts";

// Half of nginx's default body limit.
const REQUEST_BYTES = 512 * KiB;

/** The entries at any number of paths, with their blocks. Paths that hold nothing are left out. */
export async function lookUp(
  volume: VolumeClient,
  paths: Iterable<string>,
  { at, ...options }: CallOptions & { at?: number | undefined } = {},
): Promise<Map<string, Entry>> {
  const found = new Map<string, Entry>();
  let asked: string[] = [];
  let size = 0;
  const ask = async () => {
    const { items } = await volume.lookup({ paths: asked, blocks: true, at }, options);
    for (const entry of items) if (entry) found.set(entry.path, entry);
    [asked, size] = [[], 0];
  };
  for (const path of paths) {
    size += Buffer.byteLength(JSON.stringify(path)) + 1;
    if (asked.push(path) === LIMITS.batchItems || size > REQUEST_BYTES) await ask();
  }
  if (asked.length > 0) await ask();
  return found;
}
