import { sumOf } from "../../core/collections.ts";
import { BlocksMissingError, InvalidArgumentError } from "../../core/errors.ts";
import { formatCount, quoted } from "../../core/format.ts";
import { KiB, LIMITS } from "../../core/limits.ts";
import type { VolumePath } from "../../core/paths.ts";
import type { BlockReadRequest } from "../../core/wire/blocks.ts";
import { isADirectory } from "../commits/guards.ts";
import type { Engine } from "../engine.ts";
import { confirmRetained, readSnapshot, viewAt } from "../history/snapshot.ts";
import { findRow, requireRow } from "../tree/lookup.ts";
import type { Row } from "../tree/rows.ts";
import type { View } from "../tree/view.ts";
import type { Volume } from "../volumes/volume.ts";
import { locateBlocks, readWindow, windowsOf } from "./block-reader.ts";
import { type Extent, extentsOf } from "./lists.ts";
import { transferTooLarge } from "./upload.ts";

/** Verified bytes whose length is known before they are read. */
export interface Download {
  size: number;
  chunks: AsyncGenerator<Uint8Array>;
}

/** Each result of `load`, with the next one already on its way while the caller is busy. */
async function* readAhead<Input, Output>(
  inputs: AsyncIterable<Input> | Iterable<Input>,
  load: (input: Input) => Promise<Output>,
): AsyncGenerator<Output> {
  let loading: Promise<Output> | undefined;
  for await (const input of inputs) {
    const loaded = loading && [await loading];
    loading = load(input);
    // Its failure is met at the next await, which never comes if the caller stops first.
    loading.catch(() => {});
    if (loaded) yield* loaded;
  }
  if (loading) yield await loading;
}

/** Many small writes to a socket cost more than joining them. */
function joinSmall(parts: Uint8Array[]): Uint8Array[] {
  return parts.length > 1 && sumOf(parts, (part) => part.length) / parts.length < 64 * KiB
    ? [Buffer.concat(parts)]
    : parts;
}

/** Finds a file to read. Symlinks are never followed. */
export async function openFile(
  engine: Engine,
  volume: Volume,
  path: VolumePath,
  at?: number,
): Promise<{ view: View; file: Row }> {
  const view = viewAt(engine, volume, at);
  // A row that is found is right whatever collection is doing; only a miss needs the slower, careful look.
  const found = await findRow(view, path);
  const opened = found
    ? { view, file: found }
    : await readSnapshot(engine, volume, at, async (view) => ({ view, file: await requireRow(view, path) }));
  const { type, target } = opened.file;
  if (type === "directory") throw isADirectory(path);
  if (type === "file") return opened;
  const what =
    target === null
      ? `a ${type}, which has no content`
      : `a symlink to ${quoted(target)}, which the server does not follow`;
  throw new InvalidArgumentError(`${quoted(path)} is ${what}.`, { path });
}

/** A file's bytes from `start` up to `end`. Its commit is retained until they have been read. */
export async function* readFile(
  engine: Engine,
  view: View,
  file: Row,
  start = 0,
  end = file.size,
): AsyncGenerator<Uint8Array> {
  async function* windows(): AsyncGenerator<Extent[]> {
    for await (const extents of extentsOf(view, file, start, end)) yield* windowsOf(extents);
  }
  const load = async (extents: Extent[]) => {
    const blocks = await readWindow(
      engine,
      view.volume,
      extents.map((extent) => extent.hash),
    );
    return blocks.map((bytes, index) => {
      const from = extents[index]?.start ?? 0;
      return bytes.subarray(Math.max(0, start - from), end - from);
    });
  };

  const release = engine.pins.hold(view.volume, view.at, { long: end - start > LIMITS.blockBytes });
  try {
    for await (const parts of readAhead(windows(), load)) yield* joinSmall(parts);
  } catch (error) {
    // What looks like damage may be a purge or a deletion.
    await confirmRetained(view);
    throw error;
  } finally {
    release();
  }
}

/** The same, for a file of one block. Most files are, and for a small one streaming costs more than reading. */
export async function readOneBlock(engine: Engine, view: View, hash: string): Promise<Buffer> {
  const release = engine.pins.hold(view.volume, view.at);
  try {
    return (await readWindow(engine, view.volume, [hash]))[0] as Buffer;
  } catch (error) {
    await confirmRetained(view);
    throw error;
  } finally {
    release();
  }
}

/** Blocks end to end, in the order asked. */
export async function readBlocks(engine: Engine, volume: Volume, { hashes, at }: BlockReadRequest): Promise<Download> {
  if (at !== undefined) engine.pins.keep(volume, viewAt(engine, volume, at).at);
  const located = await locateBlocks(engine, volume, hashes);
  const blocks = hashes.flatMap((hash) => located.get(hash) ?? []);
  const missing = [...new Set(hashes.filter((hash) => !located.has(hash)))];
  if (missing.length > 0) {
    throw new BlocksMissingError(`The volume lacks ${formatCount(missing.length, "block")} of those asked for.`, {
      hashes: missing,
    });
  }
  const size = sumOf(blocks, (block) => block.size);
  if (size > LIMITS.transferBytes) throw transferTooLarge();

  async function* chunks(): AsyncGenerator<Uint8Array> {
    const load = (window: Extent[]) =>
      readWindow(
        engine,
        volume,
        window.map((block) => block.hash),
      );
    for await (const parts of readAhead(windowsOf(blocks), load)) yield* joinSmall(parts);
  }
  return { size, chunks: chunks() };
}
