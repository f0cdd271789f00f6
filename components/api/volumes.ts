import { queryOptions } from "@tanstack/react-query";
import { createContext, use } from "react";
import { allItems } from "@/lib/client/pages.ts";
import { collect } from "@/lib/core/collections.ts";
import { MINUTE } from "@/lib/core/time.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { api } from "./client.ts";
import { keys } from "./keys.ts";

export const environmentsQuery = queryOptions({
  queryKey: keys.volumes("environments"),
  queryFn: async ({ signal }) => (await api.listEnvironments({ signal })).items,
});

export const volumesQuery = (env: string) =>
  queryOptions({
    queryKey: keys.volumes("list", env),
    queryFn: ({ signal }) => collect(allItems((cursor) => api.listVolumes({ env, cursor }, { signal }))),
  });

export const mountsQuery = (id: string) =>
  queryOptions({
    queryKey: keys.volume(id, "mounts"),
    queryFn: ({ signal }) => collect(allItems((cursor) => api.volume(id).mounts({ cursor }, { signal }))),
  });

/** The server walks the whole volume for this, so it does not follow others' commits one by one. */
export const usageQuery = (id: string) =>
  queryOptions({
    queryKey: keys.usage(id),
    queryFn: ({ signal }) => api.volume(id).usage({ signal }),
    staleTime: 0,
    refetchInterval: MINUTE,
  });

/** What to call a volume in text and in commands: an ephemeral one has only its id. */
export function volumeName(volume: Pick<VolumeInfo, "id" | "name">): string {
  return volume.name ?? volume.id;
}

export const VolumeContext = createContext<VolumeInfo | undefined>(undefined);

/** The volume in the address, kept current, on any page under `/volumes/{env}/{name}`. */
export function useVolume(): VolumeInfo {
  const volume = use(VolumeContext);
  if (!volume) throw new Error("useVolume was called outside a volume's pages.");
  return volume;
}
