import { type Ref, useDeferredValue, useMemo } from "react";
import { sumOf } from "@/lib/core/collections.ts";
import { formatBytes, formatCount, formatNumber } from "@/lib/core/format.ts";
import { foldForSearch } from "@/lib/core/paths.ts";
import type { Tensor } from "@/lib/preview/tensors/model.ts";
import { formatParameters } from "@/lib/preview/tensors/structure.ts";
import { elementCount, formatShape } from "@/lib/preview/values.ts";
import { type DataColumn, DataTable } from "../views/data-table.tsx";
import { Footer, SearchBar } from "../views/parts.tsx";

// Layer 10 comes after layer 9.
const { compare } = new Intl.Collator("en", { numeric: true });
const byName = (left: Tensor, right: Tensor) => compare(left.name, right.name);

const COLUMNS: DataColumn<Tensor>[] = [
  { title: "Name", width: 340, grows: true, cell: ({ name }) => <span title={name}>{name}</span>, compare: byName },
  { title: "Shape", width: 168, alignRight: true, cell: ({ shape }) => formatShape(shape) },
  { title: "Dtype", width: 84, cell: ({ dtype }) => dtype, compare: (left, right) => compare(left.dtype, right.dtype) },
  {
    title: "Parameters",
    width: 112,
    alignRight: true,
    cell: ({ shape }) => formatParameters(elementCount(shape)),
    compare: (left, right) => elementCount(left.shape) - elementCount(right.shape),
  },
  {
    title: "Size",
    width: 92,
    alignRight: true,
    cell: ({ bytes }) => formatBytes(bytes),
    compare: (left, right) => left.bytes - right.bytes,
  },
];

/** Every word must occur in the name, dtype or shape. `*` in a word stands for anything. */
function matches({ name, dtype, shape }: Tensor, words: string[][]): boolean {
  const text = foldForSearch(`${name} ${dtype} ${shape.join("x")}`);
  return words.every((parts) => {
    let from = 0;
    return parts.every((part) => {
      const found = text.indexOf(part, from);
      from = found + part.length;
      return found >= 0;
    });
  });
}

interface TensorTableProps {
  tensors: Tensor[];
  searchBox: Ref<HTMLInputElement>;
  search: string;
  onSearch: (search: string) => void;
}

export function TensorTable({ tensors, searchBox, search, onSearch }: TensorTableProps) {
  const sought = foldForSearch(useDeferredValue(search)).trim();
  const sorted = useMemo(() => tensors.toSorted(byName), [tensors]);
  const found = useMemo(() => {
    const words = sought.split(/\s+/).map((word) => word.split("*"));
    return sought ? sorted.filter((tensor) => matches(tensor, words)) : sorted;
  }, [sorted, sought]);
  return (
    <>
      <SearchBar
        ref={searchBox}
        label="Search tensors"
        placeholder="Search by name, dtype or shape"
        value={search}
        onSearch={onSearch}
      />
      <DataTable
        key={sought}
        label="Tensors"
        columns={COLUMNS}
        rows={found}
        empty={sought ? "No tensor matches." : "This file has no tensors."}
      />
      <Footer>
        <span role="status">
          {sought && `${formatNumber(found.length)} of `}
          {formatCount(tensors.length, "tensor")} · {formatParameters(sumOf(found, ({ shape }) => elementCount(shape)))}{" "}
          parameters · {formatBytes(sumOf(found, ({ bytes }) => bytes))}
        </span>
      </Footer>
    </>
  );
}
