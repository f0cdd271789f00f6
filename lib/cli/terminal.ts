// Controls, line separators, and the marks that reorder text.
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const SHORT_ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Users' text with every character that a terminal would act on spelled out. */
export function printable(text: string): string {
  return text.replace(
    UNSAFE,
    (character) => SHORT_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A message for the person, on standard error, so that standard output holds data alone. */
export function note(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

/** Writes data to standard output. It settles when the reader has taken it, so that memory stays bounded. */
export function print(data: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => process.stdout.write(data, () => resolve()));
}

export function printLines(lines: string[]): Promise<void> {
  return print(lines.map((line) => `${line}\n`).join(""));
}

/** A path for a person to read: bare, or quoted where a name has spaces at its ends or characters that do not show. */
export function shownPath(path: string): string {
  const unclear = /(^|\/)\s|\s($|\/)|^"/.test(path) || printable(path) !== path;
  return unclear ? printable(JSON.stringify(path)) : path;
}
