import { sumOf } from "../../core/collections.ts";
import { hasCode } from "../../core/errors.ts";
import { FRAME_HEADER_BYTES } from "../../core/frames.ts";
import type { VolumeClient } from "../volume-client.ts";
import { Backlog, type Span } from "./backlog.ts";
import type { FileItem, Piece } from "./items.ts";
import type { Lanes } from "./lanes.ts";
import type { Persistence } from "./persistence.ts";
import type { Progress } from "./progress.ts";
import { whyUnreadable } from "./read-selection.ts";
import type { RequestSize } from "./request-size.ts";

export type StoredPiece = readonly [item: FileItem, piece: Piece];

export interface SenderOptions {
  volume: VolumeClient;
  lanes: Lanes;
  requestSize: RequestSize;
  persistence: Persistence;
  progress: Progress;
  /** A small write, which fails for the same reasons as a large one but is sure to hear the answer. */
  probe(): Promise<void>;
  onStored?(pieces: StoredPiece[]): void;
}

const blobOf = ({ item, offset, size }: Span) =>
  size === item.size ? item.file : item.file.slice(offset, offset + size);

/** Sends the spans and notes each block in its file's `pieces`. A file that cannot be read gets its `problem`. */
export async function sendSpans(spans: Span[], options: SenderOptions): Promise<void> {
  const { lanes, persistence } = options;
  const backlog = new Backlog(spans);
  let refusal: { error: unknown } | undefined;

  const sendNext = async (signal: AbortSignal) => {
    const blocks = refusal ? [] : backlog.take(options.requestSize.bytes);
    let stored = blocks.length === 0;
    try {
      stored ||= await sendBlocks(blocks, signal, options);
    } finally {
      if (!stored) backlog.putBack(blocks);
    }
  };
  const work = async () => {
    try {
      while (!backlog.isEmpty && !refusal) await persistence.run((signal) => lanes.run(signal, () => sendNext(signal)));
    } catch (error) {
      refusal ??= { error };
    }
  };
  await Promise.all(Array.from({ length: lanes.count }, work));
  if (refusal) throw refusal.error;
}

/** False when the blocks should be packed anew and sent again at once. */
async function sendBlocks(blocks: Span[], signal: AbortSignal, options: SenderOptions): Promise<boolean> {
  const { volume, requestSize, progress } = options;
  const bodyBytes = sumOf(blocks, ({ size }) => FRAME_HEADER_BYTES + size);
  const flight = progress.start(blocks);
  try {
    const stored = await volume.writeBlocks(blocks.map(blobOf), { signal, retries: 0, onSent: flight.onSent });
    requestSize.passed(bodyBytes);
    const pieces = blocks.map(({ item, offset, size }, index): StoredPiece => {
      const block = stored[index];
      if (block?.size !== size) throw new Error(`The server stored other blocks than were sent for ${item.origin}.`);
      return [item, { ...block, offset }];
    });
    for (const [item, piece] of pieces) progress.store(item, piece);
    options.onStored?.(pieces);
    return true;
  } catch (error) {
    if (hasCode(error, "LimitExceeded") && requestSize.refused(bodyBytes)) return false;
    if (signal.aborted || !hasCode(error, "Unavailable", "InvalidArgument")) throw error;
    // A browser reports an unreadable file, an early refusal and a proxy that hangs up all as a network failure.
    if (await markUnreadable(blocks, progress)) return false;
    await options.probe();
    requestSize.brokeOff(bodyBytes);
    throw error;
  } finally {
    flight.end();
  }
}

async function markUnreadable(blocks: Span[], progress: Progress): Promise<boolean> {
  const readable = await Promise.all(
    blocks.map(async (block) => {
      try {
        if ((await blobOf(block).arrayBuffer()).byteLength === block.size) return true;
        throw new DOMException("The file has shrunk.", "NotReadableError");
      } catch (error) {
        progress.giveUp(block.item, whyUnreadable(error));
        return false;
      }
    }),
  );
  return readable.includes(false);
}
