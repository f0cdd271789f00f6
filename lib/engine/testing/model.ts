import { isDeepStrictEqual } from "node:util";
import { baseName, isWithin, joinPath, parentPath, relativePath } from "../../core/paths.ts";

/** A volume as a flat map from path to entry: slow, and simple enough to be plainly right. */
export type Tree = Map<string, ModelEntry>;

export interface ModelEntry {
  type: string;
  mode: number;
  mtime?: number;
  /** A file's blocks, as text. */
  parts?: string[];
  target?: string;
  link?: number;
}

export class Refused extends Error {}

function refuseIf(condition: unknown, code: string) {
  if (condition) throw new Refused(code);
}

const DIRECTORY = { type: "directory", mode: 0o755 };
const isDirectory = (entry?: ModelEntry) => entry?.type === "directory";
let links = 0;

export const emptyTree = (): Tree => new Map([["", DIRECTORY]]);

export function subtree(tree: Tree, top: string): Tree {
  return new Map(
    [...tree].filter(([path]) => isWithin(path, top)).map(([path, entry]) => [relativePath(path, top), entry]),
  );
}

function checkParents(tree: Tree, path: string) {
  for (let above = path; above !== ""; ) {
    above = parentPath(above);
    refuseIf(tree.has(above) && !isDirectory(tree.get(above)), "NotADirectory");
  }
}

function checkWritable(tree: Tree, path: string, type: string, force?: boolean) {
  checkParents(tree, path);
  const existing = tree.get(path);
  if (!existing) return;
  refuseIf(isDirectory(existing) && type !== "directory", "IsADirectory");
  refuseIf(!isDirectory(existing) && type === "directory", "NotADirectory");
  refuseIf(!force, "PathAlreadyExists");
}

function drop(tree: Tree, top: string) {
  for (const path of [...tree.keys()]) if (isWithin(path, top)) tree.delete(path);
}

function graft(tree: Tree, top: string, branch: Tree) {
  checkParents(tree, top);
  drop(tree, top);
  for (let above = top; above !== "" && branch.size > 0; ) {
    above = parentPath(above);
    if (!tree.has(above)) tree.set(above, DIRECTORY);
  }
  for (const [path, entry] of branch) tree.set(joinPath(top, path), entry);
}

function write(tree: Tree, path: string, entry: ModelEntry, force?: boolean) {
  checkWritable(tree, path, entry.type, force);
  graft(tree, path, new Map([["", entry]]));
}

function transfer(tree: Tree, { op, from, to: named, force, exact }) {
  const source = tree.get(from);
  refuseIf(!source, "PathNotFound");
  const to = !exact && isDirectory(tree.get(named)) ? joinPath(named, baseName(from)) : named;
  refuseIf(to === from || (isWithin(to, from) && isDirectory(source)), "InvalidArgument");
  checkParents(tree, to);
  const branch = subtree(tree, from);
  if (op === "move") {
    checkWritable(tree, to, source.type, force);
    refuseIf(subtree(tree, to).size > 1, "DirectoryNotEmpty");
    drop(tree, from);
    return graft(tree, to, branch);
  }
  refuseIf(isDirectory(source) && isWithin(from, to), "InvalidArgument");
  for (const path of [...branch.keys()].sort()) {
    const { link: _link, ...entry } = branch.get(path);
    const target = joinPath(to, path);
    if (!isDirectory(entry) || !isDirectory(tree.get(target))) write(tree, target, entry, force);
  }
}

function revert(tree: Tree, before: Tree, after: Tree) {
  const bothDirectories = (path: string) => isDirectory(before.get(path)) && isDirectory(after.get(path));
  for (const path of [...new Set([...before.keys(), ...after.keys()])].sort()) {
    if (!bothDirectories(parentPath(path)) || isDeepStrictEqual(before.get(path), after.get(path))) continue;
    const look = (side: Tree) => (bothDirectories(path) ? side.get(path) : subtree(side, path));
    if (isDeepStrictEqual(look(tree), look(before))) continue;
    refuseIf(!isDeepStrictEqual(look(tree), look(after)), "PreconditionFailed");
    if (bothDirectories(path)) tree.set(path, before.get(path));
    else graft(tree, path, subtree(before, path));
  }
}

/** Changes `tree` as the operation should, or throws `Refused` with the code that the engine should give. */
export function applyToModel(tree: Tree, operation, history: Tree[]) {
  const { op, path, force, mode, mtime } = operation;
  const existing = tree.get(path);
  if (op === "put") {
    const kept = existing?.type === "file" ? existing.mode : 0o644;
    write(tree, path, { type: "file", mode: mode ?? kept, mtime, parts: operation.parts }, force);
  } else if (op === "symlink")
    write(tree, path, { type: "symlink", mode: 0o777, mtime, target: operation.target }, force);
  else if (op === "mknod") write(tree, path, { type: operation.type, mode: 0o644, mtime }, force);
  else if (op === "mkdir") {
    checkParents(tree, path);
    refuseIf(existing && !isDirectory(existing), "PathAlreadyExists");
    if (!existing) write(tree, path, { ...DIRECTORY, mode });
    else if (force) tree.set(path, { ...DIRECTORY, mode });
  } else if (op === "remove") {
    refuseIf(!existing, "PathNotFound");
    refuseIf(!operation.recursive && subtree(tree, path).size > 1, "DirectoryNotEmpty");
    drop(tree, path);
  } else if (op === "link") {
    const source = tree.get(operation.from);
    refuseIf(!source, "PathNotFound");
    refuseIf(isDirectory(source), "IsADirectory");
    refuseIf(source.type !== "file" || operation.from === operation.to, "InvalidArgument");
    const linked = { ...source, link: source.link ?? ++links };
    write(tree, operation.to, linked, force);
    tree.set(operation.from, linked);
  } else if (op === "restore") {
    const past = history[operation.at];
    refuseIf(!past.has(path), "PathNotFound");
    checkWritable(tree, path, past.get(path).type, force);
    graft(tree, path, subtree(past, path));
  } else if (op === "revert") revert(tree, history[operation.commit - 1], history[operation.commit]);
  else transfer(tree, operation);
}
