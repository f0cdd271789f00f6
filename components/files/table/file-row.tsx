import clsx from "clsx";
import { Ellipsis } from "lucide-react";
import { memo, type ReactNode } from "react";
import { BASE_PATH } from "@/components/api/client.ts";
import { Checkbox } from "@/components/ui/checkbox.tsx";
import { CutName } from "@/components/ui/cut-name.tsx";
import { FileIcon } from "@/components/ui/file-icon.tsx";
import { visibleName } from "@/components/ui/name-parts.ts";
import { Skeleton } from "@/components/ui/skeleton.tsx";
import { Time } from "@/components/ui/time.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { formatBytes, formatCount } from "@/lib/core/format.ts";
import { baseName, parentPath } from "@/lib/core/paths.ts";
import { SECOND } from "@/lib/core/time.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import { COLUMN } from "./columns.ts";

export const rowId = (index: number) => `file-row-${index}`;

interface FileRowProps {
  index: number;
  top: number;
  height: number;
  /** Absent while its page is on its way. */
  entry: Entry | undefined;
  href: string;
  selected: boolean;
  cursor: boolean;
  previewed: boolean;
  writable: boolean;
  showFolder: boolean;
  /** Takes the name's place. */
  editor: ReactNode;
}

/** It only shows an entry: the table handles the events of all rows, so that scrolling redraws none of them. */
export const FileRow = memo(function FileRow(props: FileRowProps) {
  const { index, top, height, entry, selected, cursor, previewed, writable, editor } = props;
  return (
    <tr
      id={rowId(index)}
      aria-rowindex={index + 2}
      aria-selected={selected}
      data-index={index}
      data-drop-path={writable && entry?.type === "directory" ? entry.path : undefined}
      draggable={writable && !editor}
      style={{ top, height }}
      className={clsx(
        "group/row absolute inset-x-0 flex items-center border-line/70 border-b ring-accent ring-inset data-drop-active:bg-accent-soft data-drop-active:ring-2",
        selected ? "bg-accent-soft" : previewed ? "bg-hover" : "hover:bg-subtle",
        cursor && "group-focus-visible/table:ring-1",
        editor && "z-5",
      )}
    >
      {entry ? (
        <Cells {...props} entry={entry} />
      ) : (
        <td aria-label="Loading" className="flex items-center gap-2 pl-11">
          <Skeleton className="size-4" />
          <Skeleton className="w-48" />
        </td>
      )}
    </tr>
  );
});

function Cells({ entry, href, selected, previewed, showFolder, editor }: FileRowProps & { entry: Entry }) {
  const { path, type, size, mtime, fileCount, target } = entry;
  const name = baseName(path);
  const label = visibleName(name);
  const note = [showFolder && parentPath(path), target && `→ ${target}`].filter(Boolean).join(" ");
  const sized = type === "file" || type === "directory";
  return (
    <>
      <td data-part="check" className={COLUMN.check}>
        <Checkbox
          aria-label={`Select ${label}`}
          tabIndex={-1}
          checked={selected}
          readOnly
          className={clsx("flex-1 pl-4", !selected && "pointer-fine:opacity-50 group-hover/row:opacity-100")}
        />
      </td>
      <td className={COLUMN.name}>
        <FileIcon path={path} type={type} />
        {editor || (
          <span className={clsx("flex min-w-0 flex-1 items-baseline gap-x-2", showFolder && "@max-lg:flex-col")}>
            <a
              href={BASE_PATH + href}
              data-part="name"
              tabIndex={-1}
              draggable={false}
              aria-label={label}
              aria-current={previewed || undefined}
              data-tooltip={name.length > 32 ? label : undefined}
              className={clsx(
                "flex min-w-0 max-w-full hover:underline",
                !(note && showFolder) && "py-1",
                previewed && "font-medium",
              )}
            >
              <CutName name={name} />
            </a>
            {note && (
              <VisibleName
                name={note}
                className={clsx("max-w-full truncate text-muted text-xs", showFolder ? "@lg:flex-1" : "flex-1")}
              />
            )}
          </span>
        )}
      </td>
      <td className={`${COLUMN.files} text-muted`}>{fileCount !== undefined && formatCount(fileCount, "file")}</td>
      <td className={`${COLUMN.size} text-muted`}>{sized ? formatBytes(size) : type}</td>
      <td className={`${COLUMN.mtime} text-muted`}>
        <Time value={mtime * SECOND} />
      </td>
      <td className={COLUMN.menu}>
        <button
          type="button"
          data-part="menu"
          tabIndex={-1}
          aria-label={`Actions for ${label}`}
          aria-haspopup="menu"
          className="flex size-7 items-center justify-center rounded-md text-muted pointer-fine:opacity-0 hover:bg-line hover:text-fg group-hover/row:opacity-100 group-aria-selected/row:opacity-100"
        >
          <Ellipsis />
        </button>
      </td>
    </>
  );
}
