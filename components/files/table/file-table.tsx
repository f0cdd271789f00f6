import { type DragEvent, type ReactNode, useEffect, useLayoutEffect, useState } from "react";
import { MenuPopup } from "@/components/ui/menu.tsx";
import type { Entry } from "@/lib/core/wire/entries.ts";
import { act } from "../actions/load.ts";
import type { Commands } from "../commands.ts";
import type { Listing } from "../listing/use-listing.ts";
import { usePlace } from "../place.ts";
import { reveal, useReveal } from "../reveal.ts";
import { isSelected, NOTHING } from "../selection.ts";
import type { Choice, RowSelection } from "../use-selection.ts";
import { FileRow, rowId } from "./file-row.tsx";
import { focusTable, TABLE_ID } from "./focus.ts";
import { NameEditor } from "./name-editor.tsx";
import { rowHandlers } from "./row-handlers.ts";
import { TableHeader } from "./table-header.tsx";
import { useRowWindow } from "./use-row-window.ts";
import { useTableKeys } from "./use-table-keys.ts";

interface FileTableProps {
  listing: Listing;
  picker: RowSelection;
  commands: Commands;
  onDrag: (event: DragEvent, entry: Entry, index: number) => void;
  /** Drawn under the last row, once that is near. */
  footer: () => ReactNode;
}

export function FileTable({ listing, picker, commands, onDrag, footer }: FileTableProps) {
  const place = usePlace();
  const { rows, snapshot } = listing;
  const { cursor, selection } = picker;
  const frame = useRowWindow(rows.count);
  const { first, last, scroller } = frame;
  const [menu, setMenu] = useState<{ entry: Entry; anchor: DOMRect; align: "start" | "end" }>();

  function goTo(index: number, choice: Choice) {
    picker.choose(index, choice);
    frame.scrollTo(index);
  }
  function openMenu(index: number, point?: DOMRect) {
    const entry = rows.at(index);
    const button = document.querySelector(`#${rowId(index)} [data-part=menu]`)?.getBoundingClientRect();
    const anchor = point ?? button;
    if (!entry || !anchor) return;
    picker.choose(index, isSelected(selection, entry.path) ? "keep" : "only");
    focusTable();
    setMenu({ entry, anchor, align: point ? "start" : "end" });
  }
  useTableKeys({ rows, commands, pageRows: frame.pageRows, goTo, openMenu });
  useReveal(listing, (index, select) => goTo(index, select ? "only" : "keep"));
  useEffect(() => listing.watch(rows.placeOf(first), rows.placeOf(last)));

  // Another order or another search starts at the top.
  const arrangement = [snapshot?.sort, snapshot?.order, snapshot?.search].join();
  useLayoutEffect(() => {
    if (arrangement) scroller.current?.scrollTo({ top: 0 });
  }, [arrangement, scroller]);

  const previewed = place.previewed?.path;
  useEffect(() => {
    if (previewed !== undefined) reveal(previewed);
    else if (document.activeElement?.matches("body, main")) focusTable();
  }, [previewed]);

  const endRename = (entry: Entry, name?: string) => {
    commands.setRenaming(undefined);
    if (document.activeElement?.closest(`#${TABLE_ID}`)) focusTable();
    if (name === undefined) return;
    picker.set(NOTHING);
    void act("rename", place, entry, name);
  };

  // The row whose name is being edited stays, wherever the table is scrolled.
  const edited = commands.renaming === undefined ? undefined : rows.indexOf(commands.renaming);
  const indexes = Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  if (edited !== undefined && edited < first) indexes.unshift(edited);
  if (edited !== undefined && edited > last) indexes.push(edited);

  return (
    <div
      ref={scroller}
      onScroll={frame.onScroll}
      className="relative min-h-0 flex-1 overflow-y-auto [overflow-anchor:none]"
    >
      <table
        id={TABLE_ID}
        // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: a table whose rows are chosen by keyboard is a grid
        role="grid"
        tabIndex={0}
        aria-label="Files"
        aria-multiselectable
        aria-busy={listing.outdated}
        aria-rowcount={listing.more ? -1 : rows.count + 1}
        aria-activedescendant={cursor !== undefined && indexes.includes(cursor) ? rowId(cursor) : undefined}
        className="group/table block select-none outline-none"
      >
        <TableHeader picker={picker} rowCount={rows.count} />
        <tbody
          className={`relative block ${edited === undefined ? "overflow-clip" : ""}`}
          style={{ height: frame.height }}
          {...rowHandlers({ rows, picker, open: place.open, openMenu, onDrag })}
        >
          {indexes.map((index) => {
            const entry = rows.at(index);
            return (
              <FileRow
                key={index === edited ? "edited" : index}
                index={index}
                top={frame.topOf(index)}
                height={frame.rowHeight}
                entry={entry}
                href={entry ? place.hrefOf(entry.path, entry.type) : ""}
                selected={entry ? isSelected(selection, entry.path) : selection.all}
                cursor={index === cursor}
                previewed={entry !== undefined && entry.path === previewed}
                writable={place.writable}
                showFolder={snapshot?.recursive ?? false}
                editor={
                  entry && index === edited && <NameEditor entry={entry} onDone={(name) => endRename(entry, name)} />
                }
              />
            );
          })}
        </tbody>
      </table>
      {last === rows.count - 1 && footer()}
      {menu && (
        <MenuPopup {...menu} label="Actions" items={commands.menu(menu.entry)} onClose={() => setMenu(undefined)} />
      )}
    </div>
  );
}
