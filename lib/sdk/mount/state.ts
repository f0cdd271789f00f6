import { hash } from "node:crypto";
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import envPaths from "env-paths";
import { systemCode } from "../../core/errors.ts";

/** The real path of something that need not exist yet. */
export function realPathOf(path: string): string {
  const absolute = resolve(path);
  return existsSync(absolute) ? realpathSync.native(absolute) : join(realPathOf(dirname(absolute)), basename(absolute));
}

/** Whether a local path is `ancestor` or lies below it. Both are absolute. */
export function isBelow(path: string, ancestor: string): boolean {
  return ancestor === "/" || `${path}/`.startsWith(`${ancestor}/`);
}

/** Where this machine keeps what it knows of its mounts and sandboxes. */
export function statePath(...names: string[]): string {
  return join(realPathOf(process.env.TOME_STATE || envPaths("tome-mounts", { suffix: "" }).data), ...names);
}

export function shortHash(text: string): string {
  return hash("sha256", text).slice(0, 24);
}

/** The folder that holds the state of the mount at a real path. */
export function stateFolderOf(directory: string): string {
  return statePath("mounts", shortHash(directory));
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (systemCode(error) === "ENOENT") return [];
    throw error;
  }
}
