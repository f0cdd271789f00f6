import { type ReactNode, useDeferredValue, useMemo } from "react";
import { formatCount, formatNumber } from "@/lib/core/format.ts";
import { foldForSearch } from "@/lib/core/paths.ts";
import { type DataColumn, DataTable } from "./data-table.tsx";
import { Footer } from "./parts.tsx";

interface SearchedTableProps<Row> {
  label: string;
  /** What one row is, such as "tensor". */
  noun: string;
  columns: DataColumn<Row>[];
  rows: Row[];
  search: string;
  /** The text of a row that a search looks at. */
  textOf: (row: Row) => string;
  /** What the rows that were found add up to. */
  total: (found: Row[]) => ReactNode;
}

/** Every word must occur. Each is given as its parts, between which anything may stand. */
function matches(text: string, words: string[][]): boolean {
  return words.every((parts) => {
    let from = 0;
    return parts.every((part) => {
      const found = text.indexOf(part, from);
      from = found + part.length;
      return found >= 0;
    });
  });
}

/** The rows that have every word of a search, in which `*` stands for anything, and their count. */
export function SearchedTable<Row>({ label, noun, columns, rows, search, textOf, total }: SearchedTableProps<Row>) {
  const sought = foldForSearch(useDeferredValue(search)).trim();
  const found = useMemo(() => {
    const words = sought.split(/\s+/).map((word) => word.split("*"));
    return sought ? rows.filter((row) => matches(foldForSearch(textOf(row)), words)) : rows;
  }, [rows, sought, textOf]);
  return (
    <>
      <DataTable
        label={label}
        columns={columns}
        rows={found}
        search={sought}
        empty={sought ? `No ${noun} matches.` : `This file has no ${noun}s.`}
      />
      <Footer>
        <span role="status">
          {sought && `${formatNumber(found.length)} of `}
          {formatCount(rows.length, noun)} · {total(found)}
        </span>
      </Footer>
    </>
  );
}
