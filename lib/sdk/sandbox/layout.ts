import { constants, existsSync, mkdirSync, readdirSync, readlinkSync, statSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { MiB } from "../../core/limits.ts";
import { isBelow, realPathOf, statePath } from "../mount/state.ts";
import { mayAccess } from "./tools.ts";

export interface Placed {
  /** A real, absolute path. */
  guest: string;
  /** The host's path. Without one it is a tmpfs. */
  source?: string | undefined;
  sizeMiB?: number | undefined;
  readOnly?: boolean | undefined;
}

function existingAncestor(path: string): string {
  return existsSync(path) ? path : existingAncestor(dirname(path));
}

/** Programs expect to create files in such a directory, so it must stay the host's own. */
function isWorkplace(directory: string): boolean {
  const places = [homedir(), tmpdir(), "/tmp", "/var/tmp", process.cwd()].map(realPathOf);
  return places.some((place) => place !== "/" && isBelow(directory, place)) && mayAccess(directory, constants.W_OK);
}

function makeMountPoint({ guest, source }: Placed): void {
  const isFile = source !== undefined && !statSync(source).isDirectory();
  mkdirSync(isFile ? dirname(guest) : guest, { recursive: true });
  if (isFile) writeFileSync(guest, "", { flag: "a" });
}

/** A directory in memory that holds all that the host's does, and so has room for new names. */
function copyOf(directory: string): string[] {
  const entries = readdirSync(directory, { withFileTypes: true }).flatMap((entry) => {
    const path = join(directory, entry.name);
    if (path === "/proc") return [];
    return entry.isSymbolicLink() ? ["--symlink", readlinkSync(path), path] : ["--dev-bind-try", path, path];
  });
  return directory === "/" ? entries : ["--tmpfs", directory, ...entries];
}

/** Bubblewrap's arguments for the host's file system with these mounts in it. */
export function layoutArguments(mounts: Placed[]): string[] {
  const sorted = mounts.toSorted((left, right) => left.guest.length - right.guest.length);
  const isCovered = (path: string, self?: Placed) =>
    sorted.some((mount) => mount !== self && isBelow(path, mount.guest));
  const copied = new Set<string>();
  for (const mount of sorted) {
    if (existsSync(mount.guest) || isCovered(mount.guest, mount)) continue;
    const parent = existingAncestor(mount.guest);
    if (isWorkplace(parent)) makeMountPoint(mount);
    else copied.add(parent);
  }

  const args = copied.has("/") ? [] : ["--dev-bind", "/", "/"];
  for (const directory of [...copied].sort()) args.push(...copyOf(directory));
  args.push("--proc", "/proc");
  for (const { guest, source, sizeMiB, readOnly } of sorted) {
    if (sizeMiB) args.push("--size", String(sizeMiB * MiB));
    args.push(...(source === undefined ? ["--tmpfs", guest] : [readOnly ? "--ro-bind" : "--bind", source, guest]));
  }
  // The sandbox runs on these, whatever was mounted over them.
  for (const path of [statePath(), process.execPath]) if (isCovered(path)) args.push("--bind", path, path);
  // A file created in a copied directory would vanish with the sandbox, so that is refused.
  const sealed = [...copied, ...sorted.flatMap(({ guest, source, readOnly }) => (readOnly && !source ? [guest] : []))];
  return [...args, ...sealed.flatMap((path) => ["--remount-ro", path])];
}
