import { Checkbox } from "@/components/ui/checkbox.tsx";
import { ariaSort, SortButton, type SortOrder } from "@/components/ui/sort-button.tsx";
import { usePlace } from "../place.ts";
import { EVERYTHING, NOTHING } from "../selection.ts";
import type { RowSelection } from "../use-selection.ts";
import { COLUMN } from "./columns.ts";
import { HEADER_HEIGHT } from "./geometry.ts";

export function TableHeader({ picker, rowCount }: { picker: RowSelection; rowCount: number }) {
  const { view, show } = usePlace();
  const all = picker.count === rowCount;

  function heading(sort: "name" | "size" | "mtime", label: string) {
    const order = (view.sort ?? "name") === sort ? (view.order ?? "asc") : undefined;
    const byName = sort === "name";
    const onSort = (next: SortOrder) =>
      show({ sort: byName ? undefined : sort, order: next === "asc" ? undefined : next });
    return (
      <th aria-sort={ariaSort(order)} className={`${COLUMN[sort]} overflow-visible`}>
        <SortButton order={order} first={byName ? "asc" : "desc"} alignEnd={!byName} onSort={onSort}>
          {label}
        </SortButton>
      </th>
    );
  }

  return (
    <thead className="sticky top-0 z-10 block">
      <tr aria-rowindex={1} className="flex items-center border-b bg-canvas" style={{ height: HEADER_HEIGHT }}>
        <td className={COLUMN.check}>
          <Checkbox
            aria-label="Select all"
            className="flex-1 pl-4"
            checked={all}
            indeterminate={picker.count > 0 && !all}
            onChange={() => picker.set(all ? NOTHING : EVERYTHING)}
          />
        </td>
        {heading("name", "Name")}
        <th className={COLUMN.files}>
          <span className="sr-only">Files</span>
        </th>
        {heading("size", "Size")}
        {heading("mtime", "Modified")}
        <th className={COLUMN.menu}>
          <span className="sr-only">Actions</span>
        </th>
      </tr>
    </thead>
  );
}
