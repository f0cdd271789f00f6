import { withModule } from "@/components/ui/load.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

export const renameVolume = (volume: VolumeInfo) =>
  withModule(import("./rename-volume.tsx"), (module) => module.askRename(volume));

export const editVolume = (volume: VolumeInfo) =>
  withModule(import("./edit-volume.tsx"), (module) => module.askEdit(volume));

/** Answers `true` once the volume is gone. */
export const deleteVolume = (volume: VolumeInfo) =>
  withModule(import("./delete-volume.tsx"), (module) => module.askDelete(volume));

export const purgeVolume = (volume: VolumeInfo, historyBytes: number | undefined) =>
  withModule(import("./purge-volume.tsx"), (module) => module.askPurge(volume, historyBytes));
