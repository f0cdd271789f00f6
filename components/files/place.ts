import { createContext, use } from "react";
import type { FileView } from "@/components/api/urls.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

/** Where the file page is, and the ways to go on from there. */
export interface Place {
  volume: VolumeInfo;
  folder: string;
  /** The entry in the preview. */
  previewed: Entry | undefined;
  view: FileView;
  /** Whether this person may change what is shown: an editor, at the head. */
  writable: boolean;
  /** The address of a folder or of a preview, in the same view. */
  hrefOf(path: string, type?: Entry["type"]): string;
  open(entry: Entry, options?: { replace?: boolean }): void;
  openFolder(path: string): void;
  closePreview(): void;
  /** Keeps the preview on a file that has moved, or closes it if the file has left the folder. */
  followPreview(moved: Entry): void;
  show(changes: FileView): void;
}

export const PlaceContext = createContext<Place | undefined>(undefined);

export function usePlace(): Place {
  const place = use(PlaceContext);
  if (!place) throw new Error("usePlace was called outside the file page.");
  return place;
}
