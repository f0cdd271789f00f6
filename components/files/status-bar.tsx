import { LayoutGrid, List, X } from "lucide-react";
import { Button, IconButton } from "@/components/ui/button.tsx";
import { Segmented } from "@/components/ui/segmented.tsx";
import { Spinner } from "@/components/ui/skeleton.tsx";
import { sumOf } from "@/lib/core/collections.ts";
import { messageOf } from "@/lib/core/errors.ts";
import { formatBytes, formatCount, formatNumber } from "@/lib/core/format.ts";
import type { Commands } from "./commands.ts";
import { useEntry } from "./listing/use-entry.ts";
import type { Listing } from "./listing/use-listing.ts";
import { usePlace } from "./place.ts";
import { NOTHING } from "./selection.ts";
import { focusTable } from "./table/focus.ts";
import type { RowSelection } from "./use-selection.ts";

const LAYOUTS = [
  { value: "list", label: "List", icon: List },
  { value: "grid", label: "Grid", icon: LayoutGrid },
] as const;

const BAR = "flex h-10 shrink-0 items-center gap-1 whitespace-nowrap border-t pr-2 tabular-nums";

interface StatusBarProps {
  listing: Listing;
  picker: RowSelection;
  commands: Commands;
  hasImages: boolean;
}

/** Under the rows: what is listed, or what is selected and what can be done with it. */
export function StatusBar({ listing, picker, commands, hasImages }: StatusBarProps) {
  const { volume, folder, view, show } = usePlace();
  const { snapshot, rows, more, error } = listing;
  const folderSize = useEntry(volume.id, folder, view.at).data?.size;
  const size = snapshot?.search ? undefined : folderSize;
  const plus = more ? "+" : "";

  if (picker.count > 0) {
    const { all, entries } = picker.selection;
    const named = sumOf(entries.values(), (entry) => entry.size);
    const bytes = all ? size && size - named : named;
    const clear = () => {
      picker.set(NOTHING);
      focusTable();
    };
    return (
      <section aria-label="Selection" className={`${BAR} border-accent/25 bg-accent-soft pl-2.5`}>
        <IconButton icon={X} label="Clear the selection" size="sm" onClick={clear} />
        <p role="status" className="mr-3 truncate @max-xl:flex-1">
          <span className="font-medium">
            {formatNumber(picker.count)}
            {all && plus} selected
          </span>
          {bytes !== undefined && <span className="text-muted"> · {formatBytes(bytes)}</span>}
        </p>
        {commands.bulk.map(({ label, icon, danger, onSelect }) => (
          <Button key={label} size="sm" variant={danger ? "caution" : "secondary"} icon={icon} onClick={onSelect}>
            <span className="@max-xl:sr-only">{label.replace(/( to)?…$/, "")}</span>
          </Button>
        ))}
        {commands.busy && <Spinner label="Working" className="ml-2" />}
      </section>
    );
  }

  const count = snapshot?.search
    ? `${formatNumber(rows.count)}${plus} ${rows.count === 1 ? "match" : "matches"}`
    : formatCount(rows.count, "item");
  return (
    <div className={`${BAR} bg-subtle pl-4 text-muted text-xs`}>
      {snapshot && (
        <p role="status">
          {count}
          {size ? ` · ${formatBytes(size)}` : ""}
        </p>
      )}
      {(listing.outdated || commands.busy) && <Spinner className="ml-2" />}
      {snapshot && error && (
        <>
          <p role="alert" className="ml-3 truncate text-danger">
            {messageOf(error)}
          </p>
          <Button size="sm" onClick={listing.retry}>
            Try again
          </Button>
        </>
      )}
      <span className="flex-1" />
      {hasImages && (
        <Segmented
          label="Layout"
          size="sm"
          options={LAYOUTS}
          value={view.layout ?? "list"}
          onChange={(layout) => show({ layout: layout === "grid" ? layout : undefined })}
        />
      )}
    </div>
  );
}
