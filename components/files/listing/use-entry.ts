import { useQuery } from "@tanstack/react-query";
import { api } from "@/components/api/client.ts";
import { keys } from "@/components/api/keys.ts";
import { queryClient } from "@/components/api/query-client.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";

const entryKey = (volumeId: string, path: string, at: number | undefined) => keys.volume(volumeId, "entry", path, at);

export function useEntry(volumeId: string, path: string, at: number | undefined) {
  return useQuery({
    queryKey: entryKey(volumeId, path, at),
    queryFn: async ({ signal }) => (await api.volume(volumeId).stat(path, { at }, { signal })).entry,
  });
}

/** Spares the request for an entry that a listing has just shown. */
export function rememberEntry(volumeId: string, entry: Entry, at: number | undefined): void {
  queryClient.setQueryData(entryKey(volumeId, entry.path, at), entry);
}
