import type { VolumeClient } from "../../lib/client/volume-client.ts";
import { MiB } from "../../lib/core/limits.ts";
import type { ModelFile } from "../../lib/preview/testing/tensor-files.ts";

const ZEROS = new Uint8Array(4 * MiB);

/** Writes the parts end to end. A part that comes many times is sent once, so a file of gigabytes takes a moment. */
export async function writeParts(volume: VolumeClient, path: string, parts: Uint8Array[]) {
  const distinct = [...new Set(parts)].filter((part) => part.length > 0);
  const stored = await volume.writeBlocks(distinct);
  const blocks = parts.flatMap((part) => stored[distinct.indexOf(part)] ?? []);
  await volume.commit({ operations: [{ op: "put", path, blocks, force: true }] });
}

/** Writes a header, and zeros up to the file's size. */
export function writePadded(volume: VolumeClient, path: string, { header, size }: ModelFile) {
  const rest = size - header.length;
  const whole = Array(Math.floor(rest / ZEROS.length)).fill(ZEROS);
  return writeParts(volume, path, [header, ...whole, ZEROS.subarray(0, rest % ZEROS.length)]);
}
