import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { statePath } from "../mount/state.ts";

/** Where a sandbox shows a volume's mount, and where the mount is on the host. */
export interface GuestMount {
  guest: string;
  host: string;
}

export function sandboxFolderOf(name: string): string {
  return statePath("sandboxes", name);
}

export function announceVolumeMounts(folder: string, mounts: GuestMount[]): void {
  writeFileSync(join(folder, "mounts.json"), JSON.stringify(mounts));
}

/** Those of the sandbox that this process runs in. */
export function enclosingVolumeMounts(): GuestMount[] {
  const name = process.env.TOME_SANDBOX;
  const path = name && join(sandboxFolderOf(name), "mounts.json");
  return path && existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : [];
}
