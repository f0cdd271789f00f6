import { InvalidArgumentError, LimitExceededError, messageOf, TomeError } from "../core/errors.ts";
import { formatBytes, quoted } from "../core/format.ts";

/** Why a file has no preview: the `reason` field of the error. */
export type PreviewReason = "damaged" | "encrypted" | "oversized" | "unsupported";

export function damaged(format: string, cause: string): TomeError {
  return new InvalidArgumentError(`This ${format} file is damaged: ${cause}.`, {
    reason: "damaged",
    hint: "It may have been cut short or misnamed. Compare it with its source.",
  });
}

export function encrypted(format: string): TomeError {
  return new InvalidArgumentError(`This ${format} file is encrypted.`, {
    reason: "encrypted",
    hint: "Download it and open it with a program that has its key.",
  });
}

export function oversized(cause: string): TomeError {
  return new LimitExceededError(`This file is too large to preview: ${cause}.`, {
    reason: "oversized",
    hint: "Download it and open it on your machine.",
  });
}

export function unsupported(cause: string, hint = "Download it and open it on your machine."): TomeError {
  return new InvalidArgumentError(`This file cannot be previewed: ${cause}.`, { reason: "unsupported", hint });
}

export function checkSize(what: string, size: number, limit: number): void {
  if (size > limit) throw oversized(`${what} takes ${formatBytes(size)}, and the limit is ${formatBytes(limit)}`);
}

/** Runs a library's parser, whose failures on bad input come as any kind of exception. */
export function parsing<Result>(format: string, part: string, parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    if (error instanceof TomeError) throw error;
    throw damaged(format, `${part} cannot be read (${quoted(messageOf(error)).slice(1, -1)})`);
  }
}

export function reasonOf(error: unknown): PreviewReason | undefined {
  return error instanceof TomeError ? (error.reason as PreviewReason | undefined) : undefined;
}
