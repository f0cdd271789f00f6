import { useDeferredValue, useMemo, useState } from "react";
import { Badge } from "@/components/ui/badge.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { sumOf } from "@/lib/core/collections.ts";
import { formatBytes, formatCount, formatNumber } from "@/lib/core/format.ts";
import { compareNames, foldForSearch } from "@/lib/core/paths.ts";
import type { Member } from "@/lib/preview/archive/zip.ts";
import { useParsed } from "../parser/use-parsed.ts";
import { type DataColumn, DataTable } from "./data-table.tsx";
import { Pending } from "./failure.tsx";
import { Footer, Notes, SearchBar } from "./parts.tsx";

const sizeColumn = (title: string, key: "size" | "compressedSize"): DataColumn<Member> => ({
  title,
  width: 112,
  alignRight: true,
  cell: (member) => (member.name.endsWith("/") ? "" : formatBytes(member[key])),
  compare: (left, right) => left[key] - right[key],
});

const COLUMNS: DataColumn<Member>[] = [
  {
    title: "Name",
    width: 240,
    grows: true,
    cell: ({ name }) => <VisibleName name={name} />,
    compare: (left, right) => compareNames(left.name, right.name),
  },
  sizeColumn("Size", "size"),
  sizeColumn("Compressed", "compressedSize"),
];

export default function ArchiveView() {
  const { data, ...state } = useParsed(["archive"], (parser, file) => parser.call("archive", file));
  const [search, setSearch] = useState("");
  const sought = foldForSearch(useDeferredValue(search));
  const found = useMemo(() => data?.members.filter(({ name }) => foldForSearch(name).includes(sought)), [data, sought]);
  if (!data || !found || state.error) return <Pending {...state} />;

  const { format, members, notes } = data;
  return (
    <>
      <SearchBar label="Search members" value={search} onSearch={setSearch}>
        <Badge className="ml-auto">{format}</Badge>
      </SearchBar>
      <Notes notes={notes} />
      <DataTable
        key={sought}
        label="Members"
        columns={COLUMNS}
        rows={found}
        empty={sought ? "No member matches." : "This archive is empty."}
      />
      <Footer>
        <span role="status">
          {sought && `${formatNumber(found.length)} of `}
          {formatCount(members.length, "member")}, {formatBytes(sumOf(found, ({ size }) => size))} unpacked
        </span>
      </Footer>
    </>
  );
}
