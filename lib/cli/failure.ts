import { CommanderError } from "commander";
import { hasCode } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import { printable } from "./terminal.ts";

export const EXIT = { success: 0, failure: 1, usage: 2, interrupted: 130 } as const;

/** Ends a command with `error: …`, an optional `hint: …` and an exit status. A `TomeError` ends it with status 1. */
export class CommandError extends Error {
  readonly hint: string | undefined;
  readonly exitCode: number;

  constructor(message: string, { hint, exitCode = EXIT.failure }: { hint?: string; exitCode?: number } = {}) {
    super(message);
    this.hint = hint;
    this.exitCode = exitCode;
  }
}

export class UsageError extends CommandError {
  constructor(message: string, hint = "Add --help for the usage and examples.") {
    super(message, { hint, exitCode: EXIT.usage });
  }
}

/** "ENOENT: no such file or directory, lstat 'x'" as a sentence. */
function systemMessage({ message, syscall, path }: NodeJS.ErrnoException): string | undefined {
  const reason = syscall && /^E\w+: ([^,]+),/.exec(message)?.[1];
  if (!reason) return undefined;
  return path === undefined ? `Cannot ${syscall}: ${reason}.` : `${quoted(String(path))}: ${reason}.`;
}

/** For mistakes that are made only on a command line. */
function commandLineHint(error: unknown): string | undefined {
  if (!hasCode(error, "PathNotFound") || !/[*?]/.test(error.path ?? "")) return undefined;
  return "Only `tome ls` takes a glob. Other commands take each path as it is written.";
}

/** Prints an error for a person, and gives the exit status for it. */
export function reportFailure(error: unknown): number {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.usage;
  const { message = String(error), hint = commandLineHint(error), stack } = Object(error) as Partial<CommandError>;
  const lines = [`error: ${systemMessage(Object(error)) ?? message}`, ...(hint ? [`hint: ${hint}`] : [])]
    .join("\n")
    .split("\n");
  process.stderr.write(`${lines.map(printable).join("\n")}\n`);
  if (process.env.TOME_DEBUG) console.error(stack);
  return error instanceof CommandError ? error.exitCode : EXIT.failure;
}
