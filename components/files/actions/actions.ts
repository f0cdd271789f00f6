export { undoLatest } from "@/components/api/undo.ts";
export { newFile, newFolder } from "./create.tsx";
export { copyPaths, download, downloadFolder } from "./read.ts";
export { remove } from "./remove.ts";
export { restore } from "./restore.ts";
export { rename, transfer } from "./transfer.ts";
