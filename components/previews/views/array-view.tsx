import { useState } from "react";
import { Button } from "@/components/ui/button.tsx";
import { formatCount, formatNumber } from "@/lib/core/format.ts";
import { clip, elementCount, formatShape, formatValue } from "@/lib/preview/values.ts";
import { useParsed } from "../parser/use-parsed.ts";
import { type DataColumn, DataTable, widthFor } from "./data-table.tsx";
import { Pending } from "./failure.tsx";
import { Facts, Footer, Notes } from "./parts.tsx";

const ROW_VALUES = 32;
const FIRST_VALUES = 50 * ROW_VALUES;
const MOST_VALUES = 16 * FIRST_VALUES;

/** The position of a row among the leading axes, as "[2, 0]". */
function positionOf(row: number, leading: number[]): string {
  const coordinates = leading.map((length, axis) => Math.floor(row / elementCount(leading.slice(axis + 1))) % length);
  return `[${coordinates.join(", ")}]`;
}

export default function ArrayView() {
  const [count, setCount] = useState(FIRST_VALUES);
  const { data, loading, ...state } = useParsed(["array", count], (parser, file) =>
    parser.call("array", file, { count, rowValues: ROW_VALUES }),
  );
  if (!data || state.error) return <Pending {...state} />;

  const { dtype, dtypeName, shape, fortranOrder, values, notes } = data;
  const total = elementCount(shape);
  const isMatrix = shape.length > 1;
  const leading = isMatrix ? shape.slice(0, -1) : shape;
  const width = isMatrix ? Math.min(shape.at(-1) || 1, ROW_VALUES) : 1;
  const texts = values.map((value) => clip(formatValue(value, dtypeName === "float32"), 200));
  const rows = Array.from({ length: Math.floor(texts.length / width) }, (_, row) =>
    texts.slice(row * width, (row + 1) * width),
  );
  const valueWidth = widthFor(Math.max(5, ...texts.map((text) => text.length)), isMatrix ? 24 : 80);
  const columns: DataColumn<string[]>[] = [
    {
      title: "Index",
      width: widthFor(Math.max(5, positionOf(Math.max(0, rows.length - 1), leading).length + 1)),
      cell: (_, row) => <span className="text-muted">{positionOf(row, leading)}</span>,
    },
    ...Array.from({ length: width }, (_, index) => ({
      title: isMatrix ? String(index) : "Value",
      width: valueWidth,
      alignRight: /^(u?int|float|complex)/.test(dtypeName),
      cell: (row: string[]) => row[index],
    })),
  ];
  const facts = [
    { label: "Shape", value: formatShape(shape) },
    { label: "Dtype", value: `${dtypeName} (${clip(dtype, 200)})` },
    { label: "Values", value: formatNumber(total) },
    { label: "Order", value: fortranOrder ? "Column-major (F)" : "Row-major (C)" },
  ];
  const hasMore = values.length > 0 && rows.length < elementCount(leading) && count < MOST_VALUES;
  return (
    <>
      <Facts facts={facts} className="shrink-0 border-b px-4 py-3" />
      <Notes notes={notes} />
      <DataTable label="Values" columns={columns} rows={rows} empty="No values to show." />
      {values.length > 0 && values.length < total && (
        <Footer>
          <span className="mr-auto">
            The first{" "}
            {isMatrix
              ? `${formatCount(rows.length, "row")} and ${formatCount(width, "column")}`
              : formatCount(rows.length, "value")}
          </span>
          {hasMore && (
            <Button size="sm" busy={loading} onClick={() => setCount(count * 2)}>
              Show more
            </Button>
          )}
        </Footer>
      )}
    </>
  );
}
