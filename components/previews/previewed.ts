import { createContext, use } from "react";
import { api } from "@/components/api/client.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import type { BrowserParser } from "./parser/start-parser.ts";

/** The file that a viewer shows. Its `entry` changes when the file does. */
export interface Previewed {
  volume: VolumeInfo;
  entry: Entry;
  at: number | undefined;
  parser: BrowserParser;
}

export const PreviewedContext = createContext<Previewed | undefined>(undefined);

export function usePreviewed(): Previewed {
  const previewed = use(PreviewedContext);
  if (!previewed) throw new Error("usePreviewed was called outside a preview.");
  return previewed;
}

/** The address of a file's bytes. It names the version, because a browser reuses what a page has loaded once. */
export function contentUrl(volumeId: string, { path, etag }: Entry, at: number | undefined): string {
  const url = new URL(api.volume(volumeId).fileUrl(path, { at }));
  url.searchParams.set("etag", etag);
  return url.href;
}
