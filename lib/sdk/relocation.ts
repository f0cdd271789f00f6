import { InvalidArgumentError } from "../core/errors.ts";
import type { Operation } from "../core/wire/commits.ts";

/** Copies or moves as `cp` and `mv` do: several sources need a directory to go into. */
export function relocations(
  op: "copy" | "move",
  sources: string[],
  destination: string,
  { recursive, force }: { recursive?: boolean | undefined; force?: boolean | undefined },
): Operation[] {
  if (sources.length === 0) throw new InvalidArgumentError(`There is nothing to ${op}: no source was given.`);
  const to = sources.length > 1 && !destination.endsWith("/") ? `${destination}/` : destination;
  return sources.map((from) => ({ op, from, to, recursive, force }));
}
