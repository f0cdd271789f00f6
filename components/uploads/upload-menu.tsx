import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

/** The toolbar's main button. */
export function UploadMenu(_props: { volume: VolumeInfo; path: string }) {
  return null;
}
