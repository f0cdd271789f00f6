import { readSync } from "node:fs";
import type { FileHandle } from "node:fs/promises";

// One system call may move fewer bytes than it was asked to.

/** How much of `into` was filled: all, unless the file ends first. */
export async function readAt(handle: FileHandle, offset: number, into: Uint8Array): Promise<number> {
  let filled = 0;
  for (let count = -1; count !== 0 && filled < into.length; filled += count) {
    count = (await handle.read(into, filled, into.length - filled, offset + filled)).bytesRead;
  }
  return filled;
}

export function readAtSync(descriptor: number, offset: number, into: Uint8Array): number {
  let filled = 0;
  for (let count = -1; count !== 0 && filled < into.length; filled += count) {
    count = readSync(descriptor, into, filled, into.length - filled, offset + filled);
  }
  return filled;
}

export async function writeAt(handle: FileHandle, offset: number, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    done += (await handle.write(bytes, done, bytes.length - done, offset + done)).bytesWritten;
  }
}
