import { InvalidArgumentError, Option } from "commander";

export interface EnvOptions {
  env?: string;
}

export function envOption(): Option {
  return new Option("-e, --env <name>", "the environment (default: TOME_ENV, then main)");
}

export function atOption(description = "read the volume as of this commit"): Option {
  return new Option("--at <commit>", description).argParser(parseCount);
}

export function yesOption(): Option {
  return new Option("-y, --yes", "do not ask first");
}

export function parseCount(text: string): number {
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError("Give a whole number.");
}

export function parseAmount(text: string): number {
  if (/^\d*\.?\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number that is 0 or more.");
}

/** Gathers the values of an option that may be repeated. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** The text for `addHelpText("after", …)`. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}
