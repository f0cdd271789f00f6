import { lazy, type ReactNode, Suspense, useState } from "react";
import { Button } from "@/components/ui/button.tsx";
import { Segmented } from "@/components/ui/segmented.tsx";
import { Spinner } from "@/components/ui/skeleton.tsx";
import { messageOf } from "@/lib/core/errors.ts";
import { formatCount, formatNumber } from "@/lib/core/format.ts";
import { PREVIEW_LIMITS } from "@/lib/preview/limits.ts";
import { reasonOf } from "@/lib/preview/problems.ts";
import type { TableOptions } from "@/lib/preview/table/open-table.ts";
import { isNumericType, type TablePage } from "@/lib/preview/table/table.ts";
import { EncodingSelect } from "../text/encoding-select.tsx";
import { Pending } from "../views/failure.tsx";
import { Banner, Footer, Notes, Toolbar } from "../views/parts.tsx";
import { RowsTable, SHOWN_COLUMNS } from "./rows-table.tsx";
import { useTable } from "./use-table.ts";

const ChartView = lazy(() => import("./chart-view.tsx"));

const FIRST_ROWS = 100;
const MOST_ROWS_AT_ONCE = 5000;
const MODES = [
  { value: "table", label: "Table" },
  { value: "chart", label: "Chart" },
] as const;

interface TableViewProps {
  format: TableOptions["format"];
  onShowText: () => void;
  /** Shown instead when the first row of a text table is too long to be one. */
  asText: ReactNode;
}

function sizeOf({ rowCount, estimatedRowCount, columns }: TablePage): string {
  const estimate = estimatedRowCount && `About ${formatCount(estimatedRowCount, "row")}`;
  const rows = rowCount === null ? estimate : formatCount(rowCount, "row");
  return [rows, formatCount(columns.length, "column")].filter(Boolean).join(" · ");
}

function notesOf({ notes, clipped, columns }: TablePage): string[] {
  return [
    ...notes,
    ...(clipped ? ["Very long values are cut."] : []),
    ...(columns.length > SHOWN_COLUMNS
      ? [`The table has its first ${SHOWN_COLUMNS} columns; open a row for the rest.`]
      : []),
  ];
}

export default function TableView({ format, onShowText, asText }: TableViewProps) {
  const [options, setOptions] = useState<TableOptions>({ format });
  const [count, setCount] = useState(FIRST_ROWS);
  const [mode, setMode] = useState<"table" | "chart">("table");
  const { data, loading, ...state } = useTable(options, count);

  if (!data && format !== "parquet" && reasonOf(state.error) === "oversized") {
    return (
      <>
        <Banner>{messageOf(state.error)} It is shown as text.</Banner>
        {asText}
      </>
    );
  }
  if (!data)
    return (
      <Pending
        {...state}
        alternative={format === "parquet" ? undefined : <Button onClick={onShowText}>View as text</Button>}
      />
    );

  const { columns, rows, rowCount, hasMore, encoding } = data;
  const canChart = rows.length > 1 && columns.some(({ type }) => isNumericType(type));
  const showMore = () =>
    setCount(Math.min(rows.length + Math.min(rows.length * 4, MOST_ROWS_AT_ONCE), PREVIEW_LIMITS.rows));
  return (
    <>
      <Toolbar>
        <span className="mr-auto pl-1 text-muted tabular-nums">{sizeOf(data)}</span>
        {canChart && <Segmented label="Show as" size="sm" options={MODES} value={mode} onChange={setMode} />}
      </Toolbar>
      {state.error && (
        <Banner tone="danger">
          {messageOf(state.error)}{" "}
          <button type="button" className="font-medium underline" onClick={state.retry}>
            Try again
          </button>
        </Banner>
      )}
      <Notes notes={notesOf(data)} />
      {canChart && mode === "chart" ? (
        <Suspense fallback={<Spinner className="flex-1" />}>
          <ChartView options={options} columns={columns} />
        </Suspense>
      ) : (
        <>
          <RowsTable columns={columns} rows={rows} />
          <Footer>
            <span role="status">
              {rows.length === rowCount ? "All rows shown" : `Cut after row ${formatNumber(rows.length)}`}
            </span>
            {hasMore && rows.length < PREVIEW_LIMITS.rows && (
              <Button size="sm" busy={loading} onClick={showMore}>
                Show more
              </Button>
            )}
            <span className="ml-auto flex">
              {encoding && (
                <EncodingSelect value={encoding} onChange={(chosen) => setOptions({ format, encoding: chosen })} />
              )}
            </span>
          </Footer>
        </>
      )}
    </>
  );
}
