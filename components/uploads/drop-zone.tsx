import type { ReactNode } from "react";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

/**
 * Rendered only where the user may write. Folder rows and breadcrumbs carry `data-drop-path`,
 * and light up while they have the attribute `data-drop-active`.
 */
export function DropZone({ children }: { volume: VolumeInfo; path: string; children?: ReactNode }) {
  return children;
}
