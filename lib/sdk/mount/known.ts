import type { Entry } from "../../core/wire/entries.ts";

/** An entry as it was when the directory and the volume last agreed on it. */
export interface Known extends Pick<Entry, "type" | "size" | "mode" | "mtime" | "target" | "blocks"> {
  /** Empty for a hard link that this mount committed, until a reload learns the volume's id for it. */
  linkId?: string | undefined;
  /** The local entry's `stampOf` at that time. */
  stamp: string;
  /** It was open for writing, so its bytes can have changed under the same stamp, as through a memory map. */
  recheck?: true | undefined;
}

export type Content = Pick<Entry, "type" | "target" | "blocks">;

export function toKnown({ type, size, mode, mtime, target, blocks, linkId }: Omit<Known, "stamp">, stamp = ""): Known {
  return { type, size: type === "file" ? size : 0, mode, mtime, target, blocks, linkId, stamp };
}

export function sameContent(left: Content, right: Content): boolean {
  const [ours, theirs] = [left.blocks ?? [], right.blocks ?? []];
  if (left.type !== right.type || left.target !== right.target || ours.length !== theirs.length) return false;
  return ours.every(({ hash }, index) => hash === theirs[index]?.hash);
}

export const isDirectory = (entry: Pick<Entry, "type"> | null | undefined) => entry?.type === "directory";

/** The inode number in a stamp. */
export const inodeIn = (stamp: string) => Number.parseInt(stamp, 10);

/** The time of the last change of any kind in a stamp, in milliseconds. */
export const changeTimeIn = (stamp: string) => Number(stamp.slice(stamp.lastIndexOf(",") + 1));
