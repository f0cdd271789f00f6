import { useVirtualizer } from "@tanstack/react-virtual";
import clsx from "clsx";
import { Check } from "lucide-react";
import { useMemo, useRef } from "react";
import { FileIcon } from "@/components/ui/file-icon.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { type Item, isIncluded, itemsBelow, pathOf } from "@/lib/client/upload/items.ts";
import type { Upload } from "@/lib/client/upload/upload.ts";
import { formatBytes } from "@/lib/core/format.ts";
import { relativePath } from "@/lib/core/paths.ts";

const ROW_HEIGHT = 28;

/** Every file of an upload, with what was left out first. Only the rows in view are drawn. */
export function UploadFiles({ upload }: { upload: Upload }) {
  const { root, state } = upload;
  // biome-ignore lint/correctness/useExhaustiveDependencies: the tree is changed in place between states
  const items = useMemo(() => {
    const all = itemsBelow(root);
    return [
      ...all.filter((item) => !isIncluded(item)),
      ...all.filter((item) => isIncluded(item) && item.type === "file"),
    ];
  }, [root, state]);
  const scroller = useRef<HTMLElement>(null);
  const rows = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 6,
  });
  return (
    <section
      ref={scroller}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and holds nothing else for a keyboard to reach
      tabIndex={0}
      aria-label={`Files of ${upload.names[0]}`}
      className="max-h-49 overflow-y-auto border-t bg-subtle text-xs -outline-offset-2"
    >
      <ul className="relative" style={{ height: rows.getTotalSize() }}>
        {rows.getVirtualItems().map(({ index, start }) => {
          const item = items[index] as Item;
          return (
            <li
              key={index}
              className="absolute inset-x-0 flex items-center gap-2.5 px-3.5"
              style={{ top: start, height: ROW_HEIGHT }}
            >
              <FileIcon path={item.name} type={item.type} />
              <VisibleName name={relativePath(pathOf(item), root.name)} className="flex-1 truncate" />
              <ItemStatus item={item} upload={upload} />
            </li>
          );
        })}
      </ul>
    </section>
  );
}

function ItemStatus({ item, upload: { progress, state, isOver } }: { item: Item; upload: Upload }) {
  if (!isIncluded(item) || item.type === "directory") {
    return (
      <span data-tooltip={item.problem} className={item.problem ? "text-danger" : "text-muted"}>
        {item.problem ? "Unreadable" : "Skipped"}
      </span>
    );
  }
  const stored = progress.storedBytesOf(item);
  const sent = state.phase === "done" || (!isOver && stored === item.size);
  return (
    <span className="flex items-center gap-1.5 text-muted tabular-nums">
      {!isOver && stored > 0 && !sent && `${formatBytes(stored)} of `}
      {formatBytes(item.size)}
      <Check aria-label={sent ? "Sent" : undefined} className={clsx("size-3.5 text-success", !sent && "invisible")} />
    </span>
  );
}
