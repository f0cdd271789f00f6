import { diffArrays } from "diff";

const LINE_END = /\r\n|\r|\n/g;
const NAMES: Record<string, string> = { "\n": "LF", "\r\n": "CRLF", "\r": "CR" };

/** The text as an editor holds it. */
export function withLineFeeds(text: string): string {
  return text.replace(LINE_END, "\n");
}

/** The names of the kinds of line end that the text has. */
export function lineEndsIn(text: string): string[] {
  return [...new Set(text.match(LINE_END))].flatMap((end) => NAMES[end] ?? []).sort();
}

export function describeLineEnds(text: string): string | undefined {
  const kinds = lineEndsIn(text);
  return kinds.length > 1 ? "Mixed line ends" : kinds[0];
}

/** For each edited line, the original line that it keeps or replaces, if any. */
function lineOrigins(before: string[], after: string[]): (number | undefined)[] {
  // When too much differs to tell, lines are paired by position.
  const changes = diffArrays(before, after, { maxEditLength: 2000 });
  if (!changes) return after.map((_, index) => index);
  const origins: (number | undefined)[] = [];
  let next = 0;
  let removed: number[] = [];
  for (const { added, removed: isRemoved, count } of changes) {
    const lines = added ? removed : Array.from({ length: count }, () => next++);
    if (!isRemoved) for (let index = 0; index < count; index++) origins.push(lines[index]);
    removed = isRemoved ? lines : [];
  }
  return origins;
}

/** Gives each line of an edit the end that it had in the original; a new line ends as the one above it does. */
export function restoreLineEnds(original: string, edited: string): string {
  const ends = original.match(LINE_END) ?? [];
  let end = ends[0] ?? "\n";
  if (ends.every((one) => one === end)) return edited.replaceAll("\n", end);

  const lines = edited.split("\n");
  const origins = lineOrigins(original.split(LINE_END), lines);
  const restored = lines.map((line, index) => {
    if (index === lines.length - 1) return line;
    const own = ends[origins[index] ?? -1] ?? end;
    // A lone CR and the LF of an empty line after it would read as one line end.
    end = end === "\r" && index > 0 && line === "" && own === "\n" ? "\r" : own;
    return line + end;
  });
  return restored.join("");
}
