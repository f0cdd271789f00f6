/** What a person dropped, pasted or picked. */
export type Selection = (FileSystemEntry | File)[];

/** Call it during the event: the browser empties `transfer` afterwards. */
export function selectionOf(transfer: DataTransfer): Selection {
  // A pasted screenshot or a mail attachment has no entry, only bytes.
  return [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? item.getAsFile() ?? []);
}
