import { isDirectory, type State } from "./rows.ts";

interface Position {
  /** The length in bytes of the entry's path from the directory. */
  distance: number;
  isChild: boolean;
}

/** The longest path to or below an entry whose own path has this length. */
export function reachFrom(length: number, entry: State): number {
  return entry.reach > 0 ? length + 1 + entry.reach : length;
}

/** Counts an entry, with all below it, into or out of a directory above it. `reach` is a bound that only grows. */
export function addToTotals(directory: State, entry: State | undefined, sign: 1 | -1, position: Position): void {
  if (!entry) return;
  directory.size += sign * entry.size;
  directory.files += sign * (entry.type === "file" ? 1 : entry.files);
  directory.descendants += sign * (1 + entry.descendants);
  if (sign > 0) directory.reach = Math.max(directory.reach, reachFrom(position.distance, entry));
  if (!position.isChild) return;
  directory.children += sign;
  if (isDirectory(entry)) directory.subdirectories += sign;
}
