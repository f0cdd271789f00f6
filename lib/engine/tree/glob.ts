import { InvalidArgumentError, LimitExceededError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { LIMITS } from "../../core/limits.ts";
import { splitPath } from "../../core/paths.ts";

// Glob libraries compile to one regular expression, and a few stars can make that backtrack for hours. The server
// takes patterns from anyone, so it matches piece by piece, in time bounded by the pattern's and the path's lengths.

const ANY_DEPTH = "**";
const TOKEN = /\\.|\[[!^]?\]?[^\]]*\]|./gsu;

type Segment = typeof ANY_DEPTH | ((name: string) => boolean);

export interface Glob {
  matches(path: string): boolean;
  /** Whether anything below this directory could match. */
  mayMatchBelow(path: string): boolean;
}

/** `*`, `?`, `[a-z]`, `[!a-z]`, `{a,b}`, `**` for any depth, and `\` to take the next character as it is. */
export function compileGlob(pattern: string): Glob {
  const alternatives = expandBraces(pattern).map((alternative) =>
    alternative
      .split("/")
      .filter((segment) => segment !== "" && segment !== ".")
      .map((segment) => compileSegment(segment, pattern)),
  );
  const some = (path: string, accept: (position: number, length: number) => boolean) =>
    alternatives.some((segments) => positionsAfter(segments, path).some((at) => accept(at, segments.length)));
  return {
    matches: (path) => some(path, (position, length) => position === length),
    mayMatchBelow: (path) => some(path, (position, length) => position < length),
  };
}

/** Each place in the pattern that matching can have reached at the end of `path`. */
function positionsAfter(segments: Segment[], path: string): number[] {
  const withSkips = (positions: Set<number>) => {
    // A final ** stands for at least one name, so "a/**" is what lies below "a".
    for (const at of positions) if (segments[at] === ANY_DEPTH && at < segments.length - 1) positions.add(at + 1);
    return positions;
  };
  let positions = withSkips(new Set([0]));
  for (const name of splitPath(path)) {
    const next = new Set<number>();
    for (const at of positions) {
      const segment = segments[at];
      if (segment === ANY_DEPTH) next.add(at).add(at + 1);
      else if (segment?.(name)) next.add(at + 1);
    }
    positions = withSkips(next);
  }
  return [...positions];
}

function compileSegment(segment: string, pattern: string): Segment {
  if (segment === ANY_DEPTH) return ANY_DEPTH;
  const sources = [""];
  for (const token of segment.match(TOKEN) ?? []) {
    if (token === "*") sources.push("");
    else sources[sources.length - 1] += tokenSource(token);
  }
  let pieces: RegExp[];
  try {
    const last = sources.length - 1;
    pieces = sources.map((source, at) => new RegExp(`${at === 0 ? "^" : ""}${source}${at === last ? "$" : ""}`, "gsu"));
  } catch {
    throw new InvalidArgumentError(`The glob ${quoted(pattern)} has a range that runs backwards.`);
  }
  // Each piece has a fixed length, so taking its earliest match never rules out a later piece.
  return (name) => {
    let from = 0;
    return pieces.every((piece) => {
      piece.lastIndex = from;
      const found = piece.test(name);
      from = piece.lastIndex;
      return found;
    });
  };
}

function tokenSource(token: string): string {
  const literal = (character: string) => `\\u{${character.codePointAt(0)?.toString(16)}}`;
  if (token === "?") return ".";
  if (token.length > 1 && token.startsWith("\\")) return literal(token.slice(1));
  if (token.length < 3 || !token.startsWith("[")) return literal(token);
  const negated = token.length > 3 && /^\[[!^]/.test(token);
  const members = token.slice(negated ? 2 : 1, -1);
  const source = members.replace(/(.)-(.)|./gsu, (one, low, high) =>
    low ? `${literal(low)}-${literal(high)}` : literal(one),
  );
  return `[${negated ? "^" : ""}${source}]`;
}

function expandBraces(pattern: string): string[] {
  const expanded = new Set<string>();
  const pending = [pattern];
  for (let next = pending.pop(), steps = 0; next !== undefined; next = pending.pop()) {
    const innermost = /(?<!\\)\{([^{},]*,[^{}]*)\}/.exec(next);
    if (!innermost) expanded.add(next);
    else {
      const [before, after] = [next.slice(0, innermost.index), next.slice(innermost.index + innermost[0].length)];
      pending.push(...(innermost[1] ?? "").split(",").map((choice) => before + choice + after));
    }
    if (expanded.size > LIMITS.globAlternatives || ++steps > LIMITS.globAlternatives ** 2) {
      throw new LimitExceededError(`A glob's braces may give at most ${LIMITS.globAlternatives} alternatives.`);
    }
  }
  return [...expanded];
}
