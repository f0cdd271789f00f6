import { FRAME_HEADER_BYTES } from "../../core/frames.ts";
import { LIMITS } from "../../core/limits.ts";
import { type FileItem, isIncluded } from "./items.ts";

/** A run of a file's bytes. */
export interface Span {
  item: FileItem;
  offset: number;
  size: number;
}

// The browser opens a request's files one after another, so several short requests beat one long one.
const FILES_PER_REQUEST = 250;

/** The parts of a file that the server does not hold yet. */
export function gapsOf(item: FileItem): Span[] {
  const gaps: Span[] = [];
  let offset = 0;
  for (const piece of [
    ...item.pieces.sort((left, right) => left.offset - right.offset),
    { offset: item.size, size: 0 },
  ]) {
    if (piece.offset > offset) gaps.push({ item, offset, size: piece.offset - offset });
    offset = piece.offset + piece.size;
  }
  return gaps;
}

/** The bytes still to send, cut into blocks and requests only as they go out, because the limit on those can change. */
export class Backlog {
  /** The next span is last. */
  readonly #spans: Span[];

  constructor(spans: Span[]) {
    this.#spans = spans.toReversed();
  }

  get isEmpty(): boolean {
    return this.#spans.length === 0;
  }

  /** The blocks of one request whose body is at most `bodyBytes` long. */
  take(bodyBytes: number): Span[] {
    const largest = Math.min(LIMITS.blockBytes, bodyBytes - FRAME_HEADER_BYTES);
    const blocks: Span[] = [];
    let room = bodyBytes;
    while (blocks.length < FILES_PER_REQUEST) {
      const span = this.#spans.pop();
      if (!span) break;
      if (!isIncluded(span.item)) continue;
      const size = Math.min(span.size, largest);
      room -= FRAME_HEADER_BYTES + size;
      // A block is never cut short to fill a request: on the usual boundaries it is shared with other writers' copies.
      if (room < 0) {
        this.#spans.push(span);
        break;
      }
      blocks.push({ ...span, size });
      if (size < span.size) this.#spans.push({ ...span, offset: span.offset + size, size: span.size - size });
    }
    return blocks;
  }

  putBack(blocks: Span[]): void {
    this.#spans.push(...blocks.toReversed());
  }
}
