import { InvalidNameError, LimitExceededError, PathEscapeError } from "./errors.ts";
import { quoted } from "./format.ts";
import { LIMITS } from "./limits.ts";

/** A checked path from a volume's root, with no leading `/`. The root itself is the empty string. */
export type VolumePath = string & { readonly __brand: "VolumePath" };

export const ROOT = "" as VolumePath;

export function utf8Length(text: string): number {
  let bytes = text.length;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    // Each half of a surrogate pair stands for two of its four bytes.
    if (unit >= 0x80) bytes += unit < 0x800 || (unit >= 0xd800 && unit <= 0xdfff) ? 1 : 2;
  }
  return bytes;
}

/** Throws unless `name` can name an entry. Names are never trimmed, folded or normalised. */
export function checkEntryName(name: string): void {
  if (name === "") throw new InvalidNameError("A name cannot be empty.");
  if (name === "." || name === "..") throw new InvalidNameError(`"${name}" cannot be used as a name.`);
  if (name.includes("/")) throw new InvalidNameError(`The name ${quoted(name)} contains "/".`);
  if (name.includes("\0")) throw new InvalidNameError(`The name ${quoted(name)} contains a NUL character.`);
  if (!name.isWellFormed()) throw new InvalidNameError(`The name ${quoted(name)} is not valid Unicode text.`);
  const size = utf8Length(name);
  if (size > LIMITS.nameBytes) {
    throw new InvalidNameError(`The name ${quoted(name)} is ${size} bytes long; the limit is ${LIMITS.nameBytes}.`);
  }
}

export function checkPathLength(size: number, path: string): void {
  if (size <= LIMITS.pathBytes) return;
  throw new LimitExceededError(
    `A path at or below ${quoted(path)} would be ${size} bytes long; the limit is ${LIMITS.pathBytes}.`,
    { size, limit: LIMITS.pathBytes },
  );
}

/** Resolves `.`, `..` and repeated slashes, and checks every name. */
export function parsePath(text: string): VolumePath {
  const names: string[] = [];
  for (const name of text.split("/")) {
    if (name === "" || name === ".") continue;
    if (name !== "..") {
      checkEntryName(name);
      names.push(name);
    } else if (names.pop() === undefined) {
      throw new PathEscapeError(`The path ${quoted(text)} climbs above the volume's root.`, { path: text });
    }
  }
  const path = names.join("/");
  checkPathLength(utf8Length(path), path);
  return path as VolumePath;
}

export function splitPath(path: string): string[] {
  return path === "" ? [] : path.split("/");
}

/** Joins parsed paths or checked names; it resolves nothing. */
export function joinPath(parent: string, child: string): VolumePath {
  return (parent === "" || child === "" ? parent + child : `${parent}/${child}`) as VolumePath;
}

export function parentPath(path: string): VolumePath {
  return path.slice(0, Math.max(0, path.lastIndexOf("/"))) as VolumePath;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Whether `path` is `ancestor` or lies below it. */
export function isWithin(path: string, ancestor: string): boolean {
  return ancestor === "" || path === ancestor || path.startsWith(`${ancestor}/`);
}

/** `path` as seen from `ancestor`, which it must be within. */
export function relativePath(path: string, ancestor: string): VolumePath {
  return (ancestor === "" ? path : path.slice(ancestor.length + 1)) as VolumePath;
}

/** A path as URL segments. It is resolved first, because URL parsers would resolve dot segments their own way. */
export function encodePath(path: string): string {
  return splitPath(parsePath(path)).map(encodeURIComponent).join("/");
}

/** The order of names everywhere: by UTF-8 bytes, which is by code point. */
export function compareNames(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    if (left.charCodeAt(index) !== right.charCodeAt(index)) {
      return (left.codePointAt(index) ?? 0) - (right.codePointAt(index) ?? 0);
    }
  }
  return left.length - right.length;
}

/** The form in which search compares text, so that letter case and Unicode form do not matter. */
export function foldForSearch(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase();
  // Upper-casing first joins "ß" with "ss"; the final sigma depends on where a word ends, so it is joined by hand.
  return text.normalize("NFKD").toUpperCase().toLowerCase().replaceAll("ς", "σ").normalize("NFC");
}
