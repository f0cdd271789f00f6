import { createStore, delMany, entries, set, type UseStore } from "idb-keyval";
import { groupBy } from "../../core/collections.ts";
import { randomText } from "../../core/names.ts";
import { DAY } from "../../core/time.ts";
import { type FileItem, type Piece, pathOf } from "./items.ts";
import type { StoredPiece } from "./sender.ts";

/** The blocks that one request stored. */
interface Note {
  volume: string;
  upload: string;
  startedAt: number;
  pieces: [file: string, piece: Piece][];
}

// The server drops unused blocks long before this.
const KEPT_FOR = 7 * DAY;

let database: UseStore | undefined;
const store = () => (database ??= createStore("tome-uploads", "notes"));

const identityOf = (item: FileItem) => `${item.size} ${item.file.lastModified} ${pathOf(item)}`;

/** Resuming is a saving, never a need: without IndexedDB, or with a full one, the upload goes on. */
async function quietly<Result>(action: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await action();
  } catch {
    return undefined;
  }
}

/** The hashes that the server gave one upload, kept in the browser so that it can go on after a reload. */
export class Journal {
  readonly #note: Omit<Note, "pieces">;
  #keys: string[] = [];

  constructor(volume: string) {
    this.#note = { volume, upload: randomText(), startedAt: Date.now() };
  }

  /** What interrupted uploads sent of files with the same path, size and modification time. */
  async recall(files: FileItem[]): Promise<Map<FileItem, Piece[]>> {
    const notes = (await quietly(() => entries<string, Note>(store()))) ?? [];
    const isExpired = ([, note]: [string, Note]) => note.startedAt < Date.now() - KEPT_FOR;
    await this.#remove(notes.filter(isExpired).map(([key]) => key));
    const usable = notes.filter((note) => !isExpired(note) && note[1].volume === this.#note.volume);
    if (usable.length === 0) return new Map();

    const items = new Map(files.map((item) => [identityOf(item), item]));
    const recalled = new Map<FileItem, Piece[]>();
    usable.sort(([, left], [, right]) => left.startedAt - right.startedAt);
    for (const upload of groupBy(usable, ([, note]) => note.upload).values()) {
      const byFile = groupBy(
        upload.flatMap(([, note]) => note.pieces),
        ([file]) => file,
      );
      for (const [file, pieces] of byFile) {
        const item = items.get(file);
        // The latest upload alone speaks for a file, so that one sample can vouch for all of its pieces.
        if (item) recalled.set(item, withoutOverlaps(pieces.map(([, piece]) => piece)));
      }
      if ([...byFile.keys()].every((file) => items.has(file)))
        this.#keys = this.#keys.concat(upload.map(([key]) => key));
    }
    return recalled;
  }

  record(stored: StoredPiece[]): void {
    if (stored.length === 0) return;
    const key = randomText();
    const note: Note = { ...this.#note, pieces: stored.map(([item, piece]) => [identityOf(item), piece]) };
    this.#keys.push(key);
    void quietly(() => set(key, note, store()));
  }

  /** Removes this upload's notes, and those of the uploads that it took over whole. */
  forget(): Promise<void> {
    return this.#remove(this.#keys.splice(0));
  }

  async #remove(keys: string[]): Promise<void> {
    if (keys.length > 0) await quietly(() => delMany(keys, store()));
  }
}

/** Blocks that were sent twice may have been cut in two ways. */
function withoutOverlaps(pieces: Piece[]): Piece[] {
  let end = 0;
  return pieces
    .sort((left, right) => left.offset - right.offset)
    .filter(({ offset, size }) => {
      if (offset < end) return false;
      end = offset + size;
      return true;
    });
}
