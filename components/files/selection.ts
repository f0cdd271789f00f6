import type { Entry } from "@/lib/core/wire/entries.ts";

/** Rows by path. With `all`, every row but those: so rows that were never loaded can be selected. */
export interface Selection {
  all: boolean;
  entries: ReadonlyMap<string, Entry>;
}

export const NOTHING: Selection = { all: false, entries: new Map() };
export const EVERYTHING: Selection = { all: true, entries: new Map() };

export function isSelected({ all, entries }: Selection, path: string): boolean {
  return all !== entries.has(path);
}

export function selectedCount({ all, entries }: Selection, rowCount: number): number {
  return all ? Math.max(0, rowCount - entries.size) : entries.size;
}

export function withRows(selection: Selection, rows: Entry[], selected = true): Selection {
  const entries = new Map(selection.entries);
  for (const entry of rows) {
    if (selected === selection.all) entries.delete(entry.path);
    else entries.set(entry.path, entry);
  }
  return { all: selection.all, entries };
}

export const only = (rows: Entry[]) => withRows(NOTHING, rows);
