import clsx from "clsx";
import { ArrowDown, ArrowUp } from "lucide-react";

export type SortOrder = "asc" | "desc";

export function ariaSort(order: SortOrder | undefined) {
  return order && (order === "asc" ? "ascending" : "descending");
}

interface SortButtonProps {
  /** Absent unless the table is sorted by this column. */
  order: SortOrder | undefined;
  /** The order that the first click gives. */
  first?: SortOrder;
  alignEnd?: boolean;
  onSort: (order: SortOrder) => void;
  children: string;
}

/** A column's heading. Give the cell around it `aria-sort={ariaSort(order)}`. */
export function SortButton({ order, first = "asc", alignEnd, onSort, children }: SortButtonProps) {
  const Arrow = (order ?? first) === "asc" ? ArrowUp : ArrowDown;
  return (
    <button
      type="button"
      onClick={() => onSort(order ? (order === "asc" ? "desc" : "asc") : first)}
      className={clsx(
        "group/sort inline-flex h-7 items-center gap-1 whitespace-nowrap rounded-sm font-medium text-xs hover:text-fg",
        order ? "text-fg" : "text-muted",
        alignEnd && "flex-row-reverse",
      )}
    >
      {children}
      <Arrow className={clsx("size-3", !order && "opacity-0 group-hover/sort:opacity-50")} />
    </button>
  );
}
