/** The sequences with which programs colour their output and move the cursor. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they start with the escape character
export const TERMINAL_CODES = /\x1b\[[0-9;?]{0,64}[A-Za-z]/g;

/** A program's output as a terminal would leave it: no colour codes, and a progress bar in its last state. */
export function plainOutput(text: string): string {
  const lastState = (line: string) => line.split("\r").findLast((state) => state !== "") ?? "";
  return text.replace(TERMINAL_CODES, "").split("\n").map(lastState).join("\n");
}
