import { messageOf, TomeError } from "@/lib/core/errors.ts";

/** An error's cause, then what to do next. */
export function explain(error: unknown): string {
  return error instanceof TomeError && error.hint ? `${error.message} ${error.hint}` : messageOf(error);
}
