import { useState } from "react";
import { Badge } from "@/components/ui/badge.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { sumOf } from "@/lib/core/collections.ts";
import { formatBytes } from "@/lib/core/format.ts";
import { compareNames } from "@/lib/core/paths.ts";
import type { Member } from "@/lib/preview/archive/zip.ts";
import { useParsed } from "../parser/use-parsed.ts";
import type { DataColumn } from "./data-table.tsx";
import { Pending } from "./failure.tsx";
import { Notes, SearchBar } from "./parts.tsx";
import { SearchedTable } from "./searched-table.tsx";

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

const textOf = ({ name }: Member) => name;
const total = (members: Member[]) => `${formatBytes(sumOf(members, ({ size }) => size))} unpacked`;

export default function ArchiveView() {
  const { data, ...state } = useParsed(["archive"], (parser, file) => parser.call("archive", file));
  const [search, setSearch] = useState("");
  if (!data || state.error) return <Pending {...state} />;

  const { format, members, notes } = data;
  return (
    <>
      <SearchBar label="Search members" value={search} onSearch={setSearch}>
        <Badge className="ml-auto">{format}</Badge>
      </SearchBar>
      <Notes notes={notes} />
      <SearchedTable
        label="Members"
        noun="member"
        columns={COLUMNS}
        rows={members}
        search={search}
        textOf={textOf}
        total={total}
      />
    </>
  );
}
