import { restore as restorePaths } from "@/components/history/actions.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { Place } from "../place.ts";
import { outermost } from "./change.ts";

/** Brings entries of the commit that the page shows back to the head, and goes there. */
export async function restore({ volume, view: { at }, show }: Place, selected: Entry[]): Promise<void> {
  const paths = outermost(selected).map(({ path }) => path);
  if (at !== undefined && (await restorePaths(volume, paths, at))) show({ at: undefined });
}
