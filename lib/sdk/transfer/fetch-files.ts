import { closeSync, constants, ftruncateSync, openSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import type { VolumeClient } from "../../client/volume-client.ts";
import { breathe } from "../../core/node/breathe.ts";
import { writeAt } from "../../core/node/file-ranges.ts";
import type { Entry } from "../../core/wire/entries.ts";
import { type FetchOptions, fetchBlocks } from "./fetch-blocks.ts";
import {
  applyFileAttributes,
  holdsBlock,
  type PlacedBlock,
  placeBlocks,
  SMALL_BYTES,
  setFileAttributes,
} from "./local-files.ts";
import { type Batch, batchesOf, inBuffers, layOut, type Series } from "./pipeline.ts";

const { O_WRONLY, O_CREAT, O_EXCL, O_NOFOLLOW } = constants;

export interface FileToFetch {
  /** With its `blocks`. */
  entry: Entry;
  /** Where to write it. The caller gives it its final name once it is yielded. */
  draft: string;
  /** `draft` is a writable file from an earlier attempt, whose right blocks stay. Otherwise it must not exist. */
  resume?: boolean | undefined;
  /** A local file that may hold some of the blocks at the same offsets. It is only read. */
  old?: string | undefined;
}

interface Piece extends PlacedBlock {
  file: FileToFetch;
}

/** Such a file is made, filled and closed in one go. */
const isSmall = ({ entry, resume }: FileToFetch) => !resume && entry.blocks?.length === 1 && entry.size <= SMALL_BYTES;

function openDraft({ draft, resume }: FileToFetch, use: (descriptor: number) => void): void {
  const descriptor = openSync(draft, O_WRONLY | O_NOFOLLOW | (resume ? 0 : O_CREAT | O_EXCL), 0o600);
  try {
    use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function piecesOf(file: FileToFetch): Piece[] {
  if (!isSmall(file)) openDraft(file, (descriptor) => ftruncateSync(descriptor, file.entry.size));
  return placeBlocks(file.entry.blocks ?? []).map(({ hash, size, offset }) => ({ hash, size, offset, file }));
}

async function writePiece({ file, offset }: Piece, bytes: Buffer): Promise<void> {
  if (isSmall(file)) {
    return openDraft(file, (descriptor) => {
      writeFileSync(descriptor, bytes);
      setFileAttributes(descriptor, file.entry);
    });
  }
  const handle = await open(file.draft, O_WRONLY | O_NOFOLLOW);
  try {
    await writeAt(handle, offset, bytes);
  } finally {
    await handle.close();
  }
}

/**
 * Writes files' drafts, fetching only the blocks that are not at hand, and yields each in order
 * when it is whole, verified, and has its mode and time.
 */
export async function* fetchFiles<File extends FileToFetch>(
  volume: VolumeClient,
  files: Series<File>,
  options: FetchOptions,
): AsyncGenerator<File> {
  const { tally } = options;

  async function fetchBatch({ pieces, finished }: Batch<File, Piece>, buffer: Buffer, signal: AbortSignal) {
    const due: [Piece, Buffer][] = [];
    const wanted = [];
    for (const [piece, into] of layOut(pieces, buffer)) {
      const { draft, resume, old, entry } = piece.file;
      if (resume || old) await breathe();
      const inPlace = resume && (await holdsBlock(draft, piece, into));
      if (inPlace || (old && (await holdsBlock(old, piece, into)))) tally.add({ bytes: piece.size });
      else wanted.push({ hash: piece.hash, into, path: entry.path });
      if (!inPlace) due.push([piece, into]);
    }
    await fetchBlocks(volume, wanted, { ...options, signal });
    for (const [piece, bytes] of due) {
      await writePiece(piece, bytes);
      await breathe();
    }
    return finished;
  }

  for await (const finished of inBuffers(batchesOf(files, piecesOf), fetchBatch, options.signal)) {
    for (const file of finished) {
      if (!isSmall(file)) applyFileAttributes(file.draft, file.entry);
      yield file;
    }
  }
}
