import { useMemo, useState } from "react";
import { Dialog } from "@/components/ui/dialog.tsx";
import { formatNumber } from "@/lib/core/format.ts";
import { type Column, isNumericType } from "@/lib/preview/table/table.ts";
import { clip, formatValue, type Value } from "@/lib/preview/values.ts";
import { type DataColumn, DataTable, widthFor } from "../views/data-table.tsx";
import { SCROLLS_BY_KEYBOARD } from "../views/parts.tsx";

/** More would make each row slow to draw. A row's dialog has them all. */
export const SHOWN_COLUMNS = 200;
const SAMPLED_ROWS = 100;

const textOf = (value: Value | undefined, { type }: Column) => formatValue(value, type === "float32");

function RowDialog({
  columns,
  row,
  number,
  onClose,
}: {
  columns: Column[];
  row: Value[];
  number: number;
  onClose: () => void;
}) {
  const fields = columns.map((column, index) => ({ column, index, value: row[index] }));
  return (
    <Dialog title={`Row ${formatNumber(number)}`} size="lg" onClose={onClose}>
      <dl {...SCROLLS_BY_KEYBOARD} className="flex flex-col gap-3 outline-none">
        {fields.map(({ column, index, value }) => (
          <div key={index}>
            <dt className="wrap-anywhere font-medium text-xs">
              {column.name} <span className="font-mono font-normal text-muted">{column.type}</span>
            </dt>
            <dd className="wrap-anywhere mt-1 min-h-7 whitespace-pre-wrap rounded-md bg-subtle px-2 py-1.5 font-mono text-xs">
              {typeof value === "object" ? JSON.stringify(value, null, 2) : textOf(value, column)}
            </dd>
          </div>
        ))}
      </dl>
    </Dialog>
  );
}

function Cell({ value, column }: { value: Value | undefined; column: Column }) {
  if (value === null) return <span className="text-muted italic">null</span>;
  return clip(textOf(value, column), 200).replace(/\r\n|\r|\n/g, "↵");
}

export function RowsTable({ columns, rows }: { columns: Column[]; rows: Value[][] }) {
  const [opened, setOpened] = useState<number>();
  const shown = useMemo((): DataColumn<Value[]>[] => {
    const sample = [...rows.slice(0, SAMPLED_ROWS), ...rows.slice(-SAMPLED_ROWS)];
    const numbers: DataColumn<Value[]> = {
      title: "#",
      width: widthFor(formatNumber(rows.length).length),
      alignRight: true,
      cell: (_, index) => (
        <button
          type="button"
          aria-label={`Show row ${index + 1}`}
          className="min-w-6 rounded-sm py-1 text-right text-muted -outline-offset-2 hover:text-accent"
          onClick={() => setOpened(index)}
        >
          {formatNumber(index + 1)}
        </button>
      ),
    };
    const own = columns.slice(0, SHOWN_COLUMNS).map((column, index): DataColumn<Value[]> => {
      // Characters beyond Latin scripts are about twice as wide.
      const lengths = sample.map(
        (row) => clip(textOf(row[index], column), 60).replace(/[\u1100-\uffff]/g, "..").length,
      );
      return {
        title: column.name,
        subtitle: column.type,
        width: widthFor(Math.max(column.name.length, Math.min(column.type.length, 18), ...lengths)),
        alignRight: isNumericType(column.type),
        cell: (row) => <Cell value={row[index]} column={column} />,
      };
    });
    return [numbers, ...own];
  }, [columns, rows]);

  const row = opened === undefined ? undefined : rows[opened];
  return (
    <>
      <DataTable
        label="Rows"
        columns={shown}
        rows={rows}
        empty="This table has no rows."
        onRowClick={(_, index) => setOpened(index)}
      />
      {row && <RowDialog columns={columns} row={row} number={(opened ?? 0) + 1} onClose={() => setOpened(undefined)} />}
    </>
  );
}
