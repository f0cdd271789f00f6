import { hash } from "node:crypto";
import { lstatSync, mkdirSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Writes files below `root`; a path that ends in `/` is a directory. */
export function writeTree(root: string, files: Record<string, string | Uint8Array>): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(path.endsWith("/") ? join(root, path) : dirname(join(root, path)), { recursive: true });
    if (!path.endsWith("/")) writeFileSync(join(root, path), content);
  }
}

/** All that a transfer should keep of a tree, by path. Hard links show as the first path of their group. */
export function describeTree(root: string): Record<string, string> {
  const tree: Record<string, string> = {};
  const firstLinks = new Map<number, string>();
  const visit = (path: string) => {
    const local = join(root, path);
    const stats = lstatSync(local);
    const facts = [stats.mode.toString(8), Math.floor(stats.mtimeMs)];
    if (stats.isSymbolicLink()) facts.push(readlinkSync(local));
    if (stats.isFile()) {
      firstLinks.set(stats.ino, firstLinks.get(stats.ino) ?? path);
      facts.push(hash("sha256", readFileSync(local)), firstLinks.get(stats.ino) ?? "");
    }
    tree[path] = facts.join(" ");
    if (stats.isDirectory()) for (const name of readdirSync(local).sort()) visit(join(path, name));
  };
  visit(".");
  return tree;
}
