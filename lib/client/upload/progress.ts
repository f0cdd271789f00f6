import { sumOf } from "../../core/collections.ts";
import type { Span } from "./backlog.ts";
import type { FileItem, Piece } from "./items.ts";

interface Flight {
  bytes: number;
  sent: number;
}

/** An upload's running totals. Every update is constant work, however many files there are. */
export class Progress {
  files = 0;
  bytes = 0;
  storedFiles = 0;
  /** Every byte that went out, repeats included: speed is measured by it. */
  movedBytes = 0;
  #storedBytes = 0;
  readonly #stored = new Map<FileItem, number>();
  readonly #flights = new Set<Flight>();

  /** Stored, or on their way. */
  get sentBytes(): number {
    return Math.min(this.bytes, this.#storedBytes + sumOf(this.#flights, ({ sent }) => sent));
  }

  storedBytesOf(item: FileItem): number {
    return this.#stored.get(item) ?? 0;
  }

  /** Counts from scratch, once it is known which files are sent and what the server holds of them. */
  reset(files: FileItem[]): void {
    this.files = this.bytes = this.storedFiles = this.#storedBytes = 0;
    this.#stored.clear();
    for (const item of files) this.add(item);
  }

  add(item: FileItem): void {
    this.#stored.set(
      item,
      sumOf(item.pieces, ({ size }) => size),
    );
    this.#count(item, 1);
  }

  store(item: FileItem, piece: Piece): void {
    item.pieces.push(piece);
    if (!this.#stored.has(item)) return;
    this.#count(item, -1);
    this.#stored.set(item, this.storedBytesOf(item) + piece.size);
    this.#count(item, 1);
  }

  giveUp(item: FileItem, problem: string): void {
    item.problem = problem;
    if (!this.#stored.has(item)) return;
    this.#count(item, -1);
    this.#stored.delete(item);
  }

  /** Follows one request. */
  start(blocks: Span[]): { onSent(bytes: number): void; end(): void } {
    const flight = { bytes: sumOf(blocks, ({ size }) => size), sent: 0 };
    this.#flights.add(flight);
    return {
      onSent: (bytes) => {
        const sent = Math.min(bytes, flight.bytes);
        this.movedBytes += sent - flight.sent;
        flight.sent = sent;
      },
      end: () => this.#flights.delete(flight),
    };
  }

  #count(item: FileItem, sign: 1 | -1): void {
    const stored = this.storedBytesOf(item);
    this.files += sign;
    this.bytes += sign * item.size;
    this.#storedBytes += sign * stored;
    if (stored === item.size) this.storedFiles += sign;
  }
}
