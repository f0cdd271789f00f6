import type { Entry } from "@/lib/core/wire/entries.ts";

/** The table's rows: those of a listing that are loaded, with pending changes laid over them. */
export class Rows {
  readonly count: number;
  readonly #loaded = new Map<number, Entry>();
  /** The places in the listing, rising, of the rows that are leaving. */
  readonly #gaps: number[] = [];

  constructor(count: number, loaded: Iterable<[number, Entry]>, changes: Map<string, string | null>[] = []) {
    for (const [place, entry] of loaded) {
      let path: string | null = entry.path;
      for (const change of changes) if (path !== null && change.has(path)) path = change.get(path) ?? null;
      if (path === null) this.#gaps.push(place);
      else this.#loaded.set(place, path === entry.path ? entry : { ...entry, path });
    }
    this.#gaps.sort((left, right) => left - right);
    this.count = count - this.#gaps.length;
  }

  /** Where a row is in the server's listing. */
  placeOf(index: number): number {
    let place = index;
    for (const gap of this.#gaps) if (gap <= place) place++;
    return place;
  }

  at(index: number): Entry | undefined {
    return this.#loaded.get(this.placeOf(index));
  }

  indexOf(path: string): number | undefined {
    for (const [place, entry] of this.#loaded) {
      if (entry.path === path) return place - this.#gaps.filter((gap) => gap < place).length;
    }
    return undefined;
  }

  /** The rows from `first` to `last`, if all of them are loaded. */
  range(first: number, last: number): Entry[] | undefined {
    const entries: Entry[] = [];
    for (let index = first; index <= last; index++) {
      const entry = this.at(index);
      if (!entry) return undefined;
      entries.push(entry);
    }
    return entries;
  }

  some(test: (entry: Entry) => boolean): boolean {
    return [...this.#loaded.values()].some(test);
  }
}
