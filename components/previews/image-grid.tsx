import type { Entry } from "@/lib/core/wire/entries.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

interface ImageGridProps {
  volume: VolumeInfo;
  path: string;
  at?: number | undefined;
  onOpen: (entry: Entry) => void;
}

/** Takes the table's place in a flex column of fixed height, and scrolls itself. */
export function ImageGrid(_props: ImageGridProps) {
  return null;
}
