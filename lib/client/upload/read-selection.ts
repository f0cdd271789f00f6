import { chunked, groupBy } from "../../core/collections.ts";
import { messageOf } from "../../core/errors.ts";
import { compareNames, splitPath } from "../../core/paths.ts";
import { sleep } from "../../core/time.ts";
import { numberedName } from "../conflicts.ts";
import { addFile, addFolder, type FileItem, type FolderItem, isIncluded } from "./items.ts";
import { Lanes } from "./lanes.ts";
import type { Selection } from "./selection.ts";

// Each file is a round trip to the browser's own process. These keep it busy and still leave the page time to draw.
const FILES_AT_ONCE = 100;
const READERS = 4;

/** A browser's failure to read a local file, in words that say what happened. */
export function whyUnreadable(error: unknown): string {
  switch ((error as Error).name) {
    case "NotFoundError":
      return "It was moved or deleted, or the browser cannot open a file of this name.";
    case "NotReadableError":
    case "InvalidStateError":
      return "It changed after it was chosen, or you lack permission to read it.";
    case "SecurityError":
    case "NoModificationAllowedError":
      return "The browser is not allowed to read it.";
    case "EncodingError":
    case "TypeMismatchError":
      return "The browser cannot open a file of this name, which may not be valid Unicode.";
    default:
      return messageOf(error);
  }
}

interface Options {
  signal: AbortSignal;
  onFile(item: FileItem): void;
}

/** Adds the selection to `root`, with everything in its folders. What cannot be read is added with its problem. */
export async function readSelection(selection: Selection, root: FolderItem, { signal, onFile }: Options) {
  const readers = new Lanes(READERS);

  async function readFile(entry: FileSystemFileEntry, parent: FolderItem) {
    try {
      onFile(addFile(parent, entry.name, await new Promise<File>((resolve, reject) => entry.file(resolve, reject))));
    } catch (error) {
      addFile(parent, entry.name, new File([], entry.name)).problem = whyUnreadable(error);
    }
  }

  async function readFolder(entry: FileSystemDirectoryEntry, parent: FolderItem) {
    const folder = addFolder(parent, entry.name);
    const entries = await readers.run(signal, () =>
      listFolder(entry).catch((error) => {
        folder.problem = whyUnreadable(error);
        return [];
      }),
    );
    if (isIncluded(folder)) await readEntries(entries, folder);
  }

  async function readEntries(entries: FileSystemEntry[], parent: FolderItem) {
    const files = entries.filter((entry): entry is FileSystemFileEntry => entry.isFile);
    const folders = entries.filter((entry): entry is FileSystemDirectoryEntry => entry.isDirectory);
    await Promise.all([
      ...[...chunked(files, FILES_AT_ONCE)].map((some) =>
        readers.run(signal, () => Promise.all(some.map((file) => readFile(file, parent)))),
      ),
      ...folders.map((folder) => readFolder(folder, parent)),
    ]);
    parent.children.sort((left, right) => compareNames(left.name, right.name));
  }

  const folders = new Map<string, FolderItem>();
  function folderOf(file: File): FolderItem {
    let folder = root;
    for (const name of splitPath(file.webkitRelativePath ?? "").slice(0, -1)) {
      const key = `${folder.origin}/${name}`;
      folder = folders.get(key) ?? addFolder(folder, name);
      folders.set(key, folder);
    }
    return folder;
  }

  const picked = selection.filter((chosen) => chosen instanceof File);
  for (const some of chunked(picked, FILES_AT_ONCE)) {
    // Asking a picked file for its size blocks the page for a moment.
    for (const file of some) onFile(addFile(folderOf(file), file.name, file));
    if (some.length === FILES_AT_ONCE) await sleep(0, signal);
  }
  await readEntries(
    selection.filter((chosen): chosen is FileSystemEntry => !(chosen instanceof File)),
    root,
  );
  numberNamesakes(root);
}

/** Files dragged out of search results come from different folders, and may share a name. */
function numberNamesakes({ children }: FolderItem): void {
  const taken = new Set(children.map(({ name }) => name));
  for (const namesakes of groupBy(children, ({ name }) => name).values()) {
    let number = 2;
    for (const item of namesakes.slice(1)) {
      const local = { path: item.origin, type: item.type };
      while (taken.has(numberedName(local, number))) number++;
      item.name = numberedName(local, number);
      taken.add(item.name);
    }
  }
}

async function listFolder(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  // A reader gives at most 100 entries a call.
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return entries;
    for (const entry of some) entries.push(entry);
  }
}
