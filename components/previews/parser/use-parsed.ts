import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "@/components/api/client.ts";
import { keys } from "@/components/api/keys.ts";
import { hasCode } from "@/lib/core/errors.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { FileRef } from "@/lib/preview/readers.ts";
import { usePreviewed } from "../previewed.ts";
import type { BrowserParser } from "./start-parser.ts";

export function fileOf({ path, size, etag }: Entry, at: number | undefined): FileRef {
  return { path, size, etag, at };
}

/**
 * Reads the previewed file, and again when the file or `key` changes.
 * The last answer stays in `data` meanwhile, and also if the new reading fails.
 */
export function useParsed<Data>(key: unknown[], read: (parser: BrowserParser, file: FileRef) => Promise<Data>) {
  const { volume, entry, at, parser } = usePreviewed();
  const query = useQuery({
    queryKey: keys.fixed(volume.id, "preview", entry.path, entry.etag, ...key),
    async queryFn({ signal }) {
      try {
        return await read(parser, fileOf(entry, at));
      } catch (error) {
        if (signal.aborted || !hasCode(error, "PreconditionFailed", "InvalidRange")) throw error;
        // The file changed under the reading. Keeping to one commit gets through one that never rests.
        const latest = await api.volume(volume.id).stat(entry.path, { at }, { signal });
        return read(parser, fileOf(latest.entry, latest.commit));
      }
    },
    // Answers are large, and some belong to a parser that ends with the viewer.
    gcTime: 0,
    structuralSharing: false,
  });
  const [last, setLast] = useState(query.data);
  if (query.data !== undefined && query.data !== last) setLast(query.data);
  return { data: query.data ?? last, error: query.error, loading: query.isFetching, retry: () => void query.refetch() };
}
