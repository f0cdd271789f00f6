import { messageOf } from "../../core/errors.ts";
import { formatBytes } from "../../core/format.ts";
import { LIMITS } from "../../core/limits.ts";
import { checkEntryName, checkPathLength, joinPath, utf8Length } from "../../core/paths.ts";
import type { BlockRef, Entry } from "../../core/wire/entries.ts";

/** A block that the server holds, and where in its file it belongs. */
export interface Piece extends BlockRef {
  offset: number;
}

interface ItemBase {
  /** Its name in the volume: the local one, unless both were kept in a conflict. */
  name: string;
  /** Its path in the volume under its local name. */
  readonly origin: string;
  readonly parent: FolderItem | undefined;
  skipped?: boolean;
  /** Why it cannot be uploaded. */
  problem?: string;
}

export interface FileItem extends ItemBase {
  readonly type: "file";
  readonly file: File;
  readonly size: number;
  pieces: Piece[];
  /** The entry that the person agreed to replace. */
  replaces?: Entry | undefined;
}

export interface FolderItem extends ItemBase {
  readonly type: "directory";
  readonly children: Item[];
}

/** A file or folder of one upload. The root stands for the directory that receives them, and is named by its path. */
export type Item = FileItem | FolderItem;

export function rootItem(path: string): FolderItem {
  return { type: "directory", name: path, origin: path, parent: undefined, children: [] };
}

function add<Child extends Item>(parent: FolderItem, child: Child): Child {
  try {
    checkEntryName(child.name);
    checkPathLength(utf8Length(child.origin), child.origin);
  } catch (error) {
    child.problem = messageOf(error);
  }
  parent.children.push(child);
  return child;
}

export function addFolder(parent: FolderItem, name: string): FolderItem {
  return add(parent, { type: "directory", name, origin: joinPath(parent.origin, name), parent, children: [] });
}

export function addFile(parent: FolderItem, name: string, file: File): FileItem {
  const origin = joinPath(parent.origin, name);
  const item = add<FileItem>(parent, { type: "file", name, origin, parent, file, size: file.size, pieces: [] });
  if (item.size > LIMITS.fileBytes) item.problem = `A file must be smaller than ${formatBytes(LIMITS.fileBytes + 1)}.`;
  return item;
}

export function pathOf({ parent, name }: Item): string {
  return parent ? joinPath(pathOf(parent), name) : name;
}

export const isIncluded = (item: Item): boolean => !item.skipped && item.problem === undefined;

/** The items below `folder`, each folder before its contents. What is left out is listed, but not entered. */
export function itemsBelow(folder: FolderItem, found: Item[] = []): Item[] {
  for (const child of folder.children) {
    found.push(child);
    if (child.type === "directory" && isIncluded(child)) itemsBelow(child, found);
  }
  return found;
}

/** The files that the upload will write. */
export function includedFiles(root: FolderItem): FileItem[] {
  return itemsBelow(root).filter((item): item is FileItem => item.type === "file" && isIncluded(item));
}
