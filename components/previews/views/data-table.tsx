import { useVirtualizer } from "@tanstack/react-virtual";
import clsx from "clsx";
import { type ReactNode, useLayoutEffect, useMemo, useRef, useState } from "react";
import { ariaSort, SortButton, type SortOrder } from "@/components/ui/sort-button.tsx";
import { sumOf } from "@/lib/core/collections.ts";
import { Scroller } from "./parts.tsx";

export interface DataColumn<Row> {
  title: string;
  /** Under the title. */
  subtitle?: string;
  /** In pixels. */
  width: number;
  /** Takes the room that is left over. */
  grows?: boolean;
  alignRight?: boolean;
  cell(row: Row, index: number): ReactNode;
  /** Makes it sortable. */
  compare?(left: Row, right: Row): number;
}

interface DataTableProps<Row> {
  label: string;
  columns: DataColumn<Row>[];
  rows: Row[];
  /** What `rows` were found by. Another search starts at the top, in the same order. */
  search?: string;
  /** Shown in place of no rows. */
  empty?: string;
  onRowClick?: (row: Row, index: number) => void;
}

const ROW_HEIGHT = 28;

/** A table that draws only the rows in sight. */
export function DataTable<Row>({ label, columns, rows: unsorted, search, empty, onRowClick }: DataTableProps<Row>) {
  const scroller = useRef<HTMLElement>(null);
  const [sort, setSort] = useState<{ column: number; order: SortOrder }>();
  const compare = sort && columns[sort.column]?.compare;
  const rows = useMemo(() => {
    const sign = sort?.order === "desc" ? -1 : 1;
    return compare ? unsorted.toSorted((left, right) => sign * compare(left, right)) : unsorted;
  }, [unsorted, sort, compare]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: these are the changes that start at the top
  useLayoutEffect(() => {
    scroller.current?.scrollTo({ top: 0 });
  }, [search, sort]);
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 10,
  });
  const items = virtualizer.getVirtualItems();
  const width = sumOf(columns, (column) => column.width);
  const sortable = columns.some((column) => column.compare);
  const keyed = columns.map((column, position) => ({ ...column, position }));

  function heading({ title, subtitle, alignRight, compare, position }: (typeof keyed)[number]) {
    const order = sort?.column === position ? sort.order : undefined;
    return (
      <th
        key={position}
        scope="col"
        aria-sort={ariaSort(order)}
        className={clsx(
          "px-3 align-top font-medium shadow-[inset_0_-1px_var(--color-line)]",
          !compare && "py-1.5",
          alignRight ? "text-right" : "text-left",
        )}
      >
        {compare ? (
          <SortButton
            order={order}
            first={alignRight ? "desc" : "asc"}
            alignEnd={alignRight}
            onSort={(next) => setSort({ column: position, order: next })}
          >
            {title}
          </SortButton>
        ) : (
          <div className={clsx("min-h-4 truncate", sortable && "text-muted")} title={title}>
            {title}
          </div>
        )}
        {subtitle && <div className="truncate font-mono font-normal text-[11px] text-muted">{subtitle}</div>}
      </th>
    );
  }

  return (
    <Scroller ref={scroller} label={label}>
      <table aria-rowcount={rows.length + 1} className="w-full table-fixed text-xs" style={{ minWidth: width }}>
        <colgroup>
          {keyed.map(({ position, grows, width }) => (
            <col key={position} style={grows ? undefined : { width }} />
          ))}
          {!columns.some(({ grows }) => grows) && <col />}
        </colgroup>
        <thead className="sticky top-0 z-10 bg-subtle">
          <tr aria-rowindex={1}>
            {keyed.map(heading)}
            {!columns.some(({ grows }) => grows) && (
              <td aria-hidden className="shadow-[inset_0_-1px_var(--color-line)]" />
            )}
          </tr>
        </thead>
        <tbody
          className="font-mono before:block before:h-(--above) after:block after:h-(--below)"
          style={{
            ["--above" as string]: `${items[0]?.start ?? 0}px`,
            ["--below" as string]: `${virtualizer.getTotalSize() - (items.at(-1)?.end ?? 0)}px`,
          }}
        >
          {items.map(({ index }) => (
            <tr
              key={index}
              aria-rowindex={index + 2}
              className="h-7 border-line/60 border-b hover:bg-subtle"
              // A drag that selects text is not a click.
              onClick={onRowClick && (() => getSelection()?.isCollapsed && onRowClick(rows[index] as Row, index))}
            >
              {keyed.map(({ position, cell, alignRight }) => (
                <td
                  key={position}
                  className={clsx("overflow-hidden text-ellipsis whitespace-pre px-3", alignRight && "text-right")}
                >
                  {cell(rows[index] as Row, index)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length === 0 && <p className="sticky left-0 py-14 text-center text-muted">{empty}</p>}
    </Scroller>
  );
}

/** The width of a column whose longest text has this many characters. */
export function widthFor(characters: number, most = 48): number {
  return Math.ceil(Math.min(Math.max(characters, 3), most) * 7.3) + 26;
}
