import { sumOf } from "../../core/collections.ts";
import { SECOND } from "../../core/time.ts";
import type { Operation } from "../../core/wire/commits.ts";
import { type FileItem, type FolderItem, isIncluded, itemsBelow, pathOf } from "./items.ts";

/** By how much these files will grow the volume. */
export function growthOf(files: FileItem[]): number {
  return Math.max(
    0,
    sumOf(files, ({ size, replaces }) => size - (replaces?.type === "file" ? replaces.size : 0)),
  );
}

function putOf(item: FileItem): Operation {
  const { pieces, file, replaces } = item;
  return {
    op: "put",
    path: pathOf(item),
    blocks: pieces.toSorted((left, right) => left.offset - right.offset).map(({ hash, size }) => ({ hash, size })),
    mtime: file.lastModified / SECOND,
    // A browser cannot read permissions, so a replaced script stays executable.
    mode: replaces?.type === "file" ? replaces.mode : undefined,
    ifMatch: replaces?.etag,
  };
}

/** The commit that writes the upload. A put makes its parents, so only folders with nothing to write need a mkdir. */
export function operationsOf(root: FolderItem): Operation[] {
  return itemsBelow(root)
    .filter(isIncluded)
    .flatMap((item): Operation[] => {
      if (item.type === "file") return [putOf(item)];
      return item.children.some(isIncluded) ? [] : [{ op: "mkdir", path: pathOf(item) }];
    });
}
