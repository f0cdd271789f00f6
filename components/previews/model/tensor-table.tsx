import { type Ref, useMemo } from "react";
import { sumOf } from "@/lib/core/collections.ts";
import { formatBytes } from "@/lib/core/format.ts";
import type { Tensor } from "@/lib/preview/tensors/model.ts";
import { formatParameters } from "@/lib/preview/tensors/structure.ts";
import { elementCount, formatShape } from "@/lib/preview/values.ts";
import { type DataColumn, widthFor } from "../views/data-table.tsx";
import { SearchBar } from "../views/parts.tsx";
import { SearchedTable } from "../views/searched-table.tsx";

// Layer 10 comes after layer 9.
const { compare } = new Intl.Collator("en", { numeric: true });
const byName = (left: Tensor, right: Tensor) => compare(left.name, right.name);

const FIXED_COLUMNS: DataColumn<Tensor>[] = [
  { title: "Dtype", width: 80, cell: ({ dtype }) => dtype, compare: (left, right) => compare(left.dtype, right.dtype) },
  {
    title: "Parameters",
    width: 108,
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

function columnsFor(tensors: Tensor[]): DataColumn<Tensor>[] {
  const widthOf = (text: (tensor: Tensor) => string) =>
    widthFor(
      tensors.reduce((longest, tensor) => Math.max(longest, text(tensor).length), "Shape".length),
      64,
    );
  const shapeOf = ({ shape }: Tensor) => formatShape(shape);
  return [
    {
      title: "Name",
      width: widthOf(({ name }) => name),
      grows: true,
      cell: ({ name }) => <span title={name}>{name}</span>,
      compare: byName,
    },
    { title: "Shape", width: widthOf(shapeOf), alignRight: true, cell: shapeOf },
    ...FIXED_COLUMNS,
  ];
}

const textOf = ({ name, dtype, shape }: Tensor) => `${name} ${dtype} ${shape.join("x")}`;

function total(tensors: Tensor[]): string {
  const parameters = sumOf(tensors, ({ shape }) => elementCount(shape));
  return `${formatParameters(parameters)} parameters · ${formatBytes(sumOf(tensors, ({ bytes }) => bytes))}`;
}

interface TensorTableProps {
  tensors: Tensor[];
  searchBox: Ref<HTMLInputElement>;
  search: string;
  onSearch: (search: string) => void;
}

export function TensorTable({ tensors, searchBox, search, onSearch }: TensorTableProps) {
  const sorted = useMemo(() => tensors.toSorted(byName), [tensors]);
  const columns = useMemo(() => columnsFor(tensors), [tensors]);
  return (
    <>
      <SearchBar
        ref={searchBox}
        label="Search tensors"
        placeholder="Search by name, dtype or shape"
        value={search}
        onSearch={onSearch}
      />
      <SearchedTable
        label="Tensors"
        noun="tensor"
        columns={columns}
        rows={sorted}
        search={search}
        textOf={textOf}
        total={total}
      />
    </>
  );
}
