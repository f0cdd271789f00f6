import clsx from "clsx";
import type { ReactNode } from "react";
import { SkeletonRows } from "@/components/ui/skeleton.tsx";
import { ErrorState } from "@/components/ui/states.tsx";

export interface Column<Item> {
  title: string;
  /** Its width, and the screens that are too narrow for it. */
  className?: string;
  /** Only a screen reader gets its title. */
  untitled?: boolean;
  cell: (item: Item) => ReactNode;
}

interface ListPanelProps<Item> {
  title: string;
  description: string;
  controls: ReactNode;
  query: { error: unknown; refetch: () => void };
  items: Item[] | undefined;
  columns: (Column<Item> | false)[];
  empty?: ReactNode;
  /** Shown under the last row. */
  children?: ReactNode;
}

/** A tab that is one table, with its loading, empty and error states. */
export function ListPanel<Item extends { id: string | number }>(props: ListPanelProps<Item>) {
  const { title, description, controls, query, items, empty, children } = props;
  const columns = props.columns.filter((column) => column !== false);
  const cellClass = ({ className, untitled }: Column<Item>) =>
    clsx(untitled ? "pr-2 text-right" : "px-3 first:pl-4", className);

  function content() {
    if (!items) return query.error ? <ErrorState error={query.error} onRetry={query.refetch} /> : <SkeletonRows />;
    if (items.length === 0) return empty;
    return (
      <table aria-label={title} className="w-full table-fixed text-left">
        <thead>
          <tr className="h-9 bg-subtle">
            {columns.map((column) => (
              <th key={column.title} className={clsx(cellClass(column), "font-medium text-muted text-xs")}>
                <span className={clsx(column.untitled && "sr-only")}>{column.title}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {items.map((item) => (
            <tr key={item.id} className="h-11 border-t hover:bg-subtle">
              {columns.map((column) => (
                <td key={column.title} className={clsx(cellClass(column), "wrap-anywhere py-1.5 normal-nums")}>
                  {column.cell(item)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    );
  }

  return (
    <>
      <div className="mb-4 flex flex-wrap items-center gap-x-2 gap-y-3">
        <h2 className="sr-only">{title}</h2>
        <p className="flex-1 text-pretty text-muted max-md:basis-full">{description}</p>
        {controls}
      </div>
      <div className="overflow-hidden rounded-lg border">
        {content()}
        {children}
      </div>
    </>
  );
}
