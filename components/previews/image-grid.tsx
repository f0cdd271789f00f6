import { useInfiniteQuery } from "@tanstack/react-query";
import { useVirtualizer } from "@tanstack/react-virtual";
import { useSearchParams } from "next/navigation";
import { type KeyboardEvent, useEffect, useMemo, useRef, useState } from "react";
import { api } from "@/components/api/client.ts";
import { keys } from "@/components/api/keys.ts";
import { useAddress } from "@/components/api/navigation.tsx";
import { paged } from "@/components/api/paged.ts";
import { parseFileView } from "@/components/api/urls.ts";
import { SkeletonRows } from "@/components/ui/skeleton.tsx";
import { ErrorState } from "@/components/ui/states.tsx";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { Tile } from "./media/tile.tsx";
import { contentUrl } from "./previewed.ts";
import { useSize } from "./use-size.ts";

interface ImageGridProps {
  volume: VolumeInfo;
  path: string;
  at?: number | undefined;
  onOpen: (entry: Entry) => void;
}

const TILE_WIDTH = 160;
const CAPTION_HEIGHT = 24;
const PAGE_ENTRIES = 1000;

function useEntries({ volume, path, at }: Omit<ImageGridProps, "onOpen">) {
  const { sort, order } = parseFileView(useSearchParams());
  const query = useInfiniteQuery({
    queryKey: keys.volume(volume.id, "grid", path, at, sort, order),
    queryFn: ({ pageParam: cursor, signal }) =>
      api.volume(volume.id).entries({ path, at, sort, order, cursor, limit: PAGE_ENTRIES }, { signal }),
    ...paged,
  });
  return { query, entries: useMemo(() => query.data?.pages.flatMap(({ items }) => items) ?? [], [query.data]) };
}

/** Takes the table's place in a flex column of fixed height, and scrolls itself. */
export default function ImageGrid({ onOpen, ...folder }: ImageGridProps) {
  const { query, entries } = useEntries(folder);
  const previewedPath = useAddress().path;
  const scroller = useRef<HTMLElement>(null);
  const { width } = useSize(scroller);
  const columns = Math.max(2, Math.floor(width / TILE_WIDTH));
  const rowHeight = Math.round(Math.max(width, TILE_WIDTH) / columns) + CAPTION_HEIGHT;
  const virtualizer = useVirtualizer({
    count: entries.length,
    lanes: columns,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 2 * columns,
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: every tile's place follows from these
  useEffect(() => virtualizer.measure(), [rowHeight, columns]);
  const items = width > 0 ? virtualizer.getVirtualItems() : [];

  const nearEnd = (items.at(-1)?.index ?? 0) > entries.length - 200;
  useEffect(() => {
    if (nearEnd && query.hasNextPage && !query.isFetching && !query.error) void query.fetchNextPage();
  });

  // One tile is a stop for Tab; the arrow keys move among them.
  const [active, setActive] = useState(0);
  const stop = items.some(({ index }) => index === active) ? active : items[0]?.index;
  function move(event: KeyboardEvent, index: number) {
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[event.key];
    if (!step || event.altKey) return;
    event.preventDefault();
    scroller.current?.querySelector<HTMLElement>(`[data-tile="${index + step}"]`)?.focus();
  }

  return (
    <section ref={scroller} aria-label="Grid of files" className="min-h-0 flex-1 overflow-y-scroll p-2.5">
      {query.isPending && <SkeletonRows />}
      <ul className="relative" style={{ height: virtualizer.getTotalSize() }}>
        {items.map(({ index }) => {
          const entry = entries[index] as Entry;
          const place = {
            top: Math.floor(index / columns) * rowHeight,
            left: `${((index % columns) * 100) / columns}%`,
          };
          return (
            <li
              key={entry.path}
              className="absolute"
              style={{ ...place, width: `${100 / columns}%`, height: rowHeight }}
            >
              <Tile
                entry={entry}
                url={contentUrl(folder.volume.id, entry, folder.at)}
                data-tile={index}
                tabIndex={index === stop ? 0 : -1}
                aria-current={entry.path === previewedPath}
                onFocus={() => setActive(index)}
                onKeyDown={(event) => move(event, index)}
                onClick={() => onOpen(entry)}
              />
            </li>
          );
        })}
      </ul>
      {query.error && <ErrorState error={query.error} onRetry={query.refetch} />}
    </section>
  );
}
