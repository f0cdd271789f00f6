import { useMutation } from "@tanstack/react-query";
import { api } from "@/components/api/client.ts";
import { refreshVolume } from "@/components/api/query-client.ts";
import type { VolumeChanges, VolumeInfo } from "@/lib/core/wire/volumes.ts";

/** `readChanges` may throw, and its error is then shown like the server's. */
export function useUpdateVolume(id: string, readChanges: () => VolumeChanges, onSuccess: (volume: VolumeInfo) => void) {
  return useMutation({
    mutationFn: async () => {
      const volume = await api.volume(id).update(readChanges());
      await refreshVolume(id);
      return volume;
    },
    onSuccess: (volume) => onSuccess(volume),
  });
}
