import { formatCount } from "@/lib/core/format.ts";
import { baseName } from "@/lib/core/paths.ts";

// Spaces at either end of a name or in a run, other blanks, controls, and characters that hide or reorder text.
// Joiners are left alone between other characters, where emoji and many scripts need them.
const HIDDEN =
  /(?<=^|\/| ) | (?=$|\/| )|(?! )[\p{Cc}\p{Z}\u00ad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff\u3164]|(?<![^\0-\x7f])[\u200c\u200d]|[\u200c\u200d](?![^\0-\x7f])/gu;

const SIGNS: Record<string, string> = { " ": "␣", "\t": "\\t", "\n": "\\n", "\r": "\\r" };

function signFor(character: string): string {
  return SIGNS[character] ?? `U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
}

export interface NamePart {
  start: number;
  text: string;
  /** Whether `text` stands for a character that would not show. */
  sign: boolean;
}

export function nameParts(name: string): NamePart[] {
  const parts: NamePart[] = [];
  let start = 0;
  for (const { 0: character, index } of name.matchAll(HIDDEN)) {
    if (index > start) parts.push({ start, text: name.slice(start, index), sign: false });
    parts.push({ start: index, text: signFor(character), sign: true });
    start = index + character.length;
  }
  if (start < name.length) parts.push({ start, text: name.slice(start), sign: false });
  return parts;
}

/** A name or a path for a label, a title or a toast, with a sign for each character that would not show. */
export function visibleName(name: string): string {
  return name.replace(HIDDEN, signFor);
}

/** "notes.txt", or "3 items". */
export function subjectOf(entries: { path: string }[]): string {
  const [first] = entries;
  return first && entries.length === 1 ? visibleName(baseName(first.path)) : formatCount(entries.length, "item");
}
