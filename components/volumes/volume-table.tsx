import clsx from "clsx";
import { Ellipsis, HardDrive, History, Pencil, Settings2, Tags, Trash2 } from "lucide-react";
import { Link, useNavigate } from "@/components/api/navigation.tsx";
import { useCan, useCanRenameVolumes } from "@/components/api/session.ts";
import { urls } from "@/components/api/urls.ts";
import { volumeName } from "@/components/api/volumes.ts";
import { Badge } from "@/components/ui/badge.tsx";
import { IconButton } from "@/components/ui/button.tsx";
import { Menu } from "@/components/ui/menu.tsx";
import { ariaSort, SortButton, type SortOrder } from "@/components/ui/sort-button.tsx";
import { Time } from "@/components/ui/time.tsx";
import { formatNumber } from "@/lib/core/format.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { deleteVolume, editVolume, renameVolume } from "./dialogs/open.ts";
import { labelTexts, type VolumeSort, type VolumesView } from "./volume-order.ts";
import { VolumeSize } from "./volume-size.tsx";

const LABELS_SHOWN = 2;

const CELL = {
  name: "pl-4",
  size: "px-3 text-right",
  files: "px-3 text-right max-md:hidden",
  labels: "pr-3 pl-8 max-lg:hidden",
  changed: "px-3 max-sm:hidden",
  creator: "px-3 max-md:hidden",
};

interface VolumeTableProps {
  volumes: VolumeInfo[];
  view: VolumesView;
  onView: (changes: VolumesView) => void;
}

export function VolumeTable({ volumes, view, onView }: VolumeTableProps) {
  function heading(sort: VolumeSort, label: string, first: SortOrder, width?: string) {
    const order = (view.sort ?? "name") === sort ? (view.order ?? "asc") : undefined;
    const alignEnd = sort === "size" || sort === "files";
    return (
      <th aria-sort={ariaSort(order)} className={clsx(CELL[sort], width)}>
        <SortButton order={order} first={first} alignEnd={alignEnd} onSort={(order) => onView({ sort, order })}>
          {label}
        </SortButton>
      </th>
    );
  }
  return (
    <table aria-label="Volumes" className="w-full table-fixed text-left">
      <thead>
        <tr className="h-9 bg-subtle">
          {heading("name", "Name", "asc")}
          {heading("size", "Size", "desc", "w-36 sm:w-40")}
          {heading("files", "Files", "desc", "w-22")}
          <th className={clsx(CELL.labels, "w-[30%] font-medium text-muted text-xs")}>Labels</th>
          {heading("changed", "Last change", "desc", "w-34")}
          {heading("creator", "Creator", "asc", "w-24")}
          <th className="w-11">
            <span className="sr-only">Actions</span>
          </th>
        </tr>
      </thead>
      <tbody>
        {volumes.map((volume) => (
          <VolumeRow key={volume.id} volume={volume} onLabel={(search) => onView({ search })} />
        ))}
      </tbody>
    </table>
  );
}

function VolumeRow({ volume, onLabel }: { volume: VolumeInfo; onLabel: (label: string) => void }) {
  const navigate = useNavigate();
  const admin = useCan("admin");
  const canRename = useCanRenameVolumes();
  const labels = labelTexts(volume);
  return (
    <tr className="h-12 border-t hover:bg-subtle">
      <td className={CELL.name}>
        <Link href={urls.files(volume)} className="group flex h-10 items-center gap-2.5 rounded-sm font-medium">
          <HardDrive className="text-muted" />
          <span className="truncate group-hover:underline">{volumeName(volume)}</span>
        </Link>
      </td>
      <td className={CELL.size}>
        <VolumeSize volume={volume} className="flex-col items-end gap-1" />
      </td>
      <td className={clsx(CELL.files, "text-muted")}>{formatNumber(volume.fileCount)}</td>
      <td className={CELL.labels}>
        <div className="flex gap-1">
          {labels.slice(0, LABELS_SHOWN).map((label) => (
            <button key={label} type="button" className="flex min-w-0 rounded-sm" onClick={() => onLabel(label)}>
              <Badge className="hover:text-fg">{label}</Badge>
            </button>
          ))}
          {labels.length > LABELS_SHOWN && (
            <Badge className="shrink-0" data-tooltip={labels.slice(LABELS_SHOWN).join(", ")}>
              +{labels.length - LABELS_SHOWN}
            </Badge>
          )}
        </div>
      </td>
      <td className={clsx(CELL.changed, "truncate text-muted")}>
        <Time value={volume.updatedAt} />
      </td>
      <td className={clsx(CELL.creator, "truncate text-muted")}>{volume.createdBy}</td>
      <td>
        <Menu
          align="end"
          items={[
            { label: "History", icon: History, onSelect: () => navigate(urls.history(volume)) },
            { label: "Settings", icon: Settings2, onSelect: () => navigate(urls.volumeSettings(volume)) },
            "separator",
            canRename && { label: "Rename…", icon: Pencil, onSelect: () => renameVolume(volume) },
            admin && { label: "Edit quota and labels…", icon: Tags, onSelect: () => editVolume(volume) },
            "separator",
            admin && { label: "Delete…", icon: Trash2, danger: true, onSelect: () => deleteVolume(volume) },
          ]}
        >
          <IconButton icon={Ellipsis} label={`Actions for ${volumeName(volume)}`} data-tooltip={undefined} />
        </Menu>
      </td>
    </tr>
  );
}
