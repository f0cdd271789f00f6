import type { ComponentProps, DragEvent, MouseEvent, SyntheticEvent } from "react";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { Rows } from "../listing/rows.ts";
import type { RowSelection } from "../use-selection.ts";
import { focusTable } from "./focus.ts";

interface RowActions {
  rows: Rows;
  picker: RowSelection;
  open: (entry: Entry) => void;
  openMenu: (index: number, point?: DOMRect) => void;
  onDrag: (event: DragEvent, entry: Entry, index: number) => void;
}

/** What the pointer does to rows. A name opens, the rest of a row selects, and a finger opens with either. */
export function rowHandlers({ rows, picker, open, openMenu, onDrag }: RowActions): ComponentProps<"tbody"> {
  function on<Event extends SyntheticEvent>(
    handle: (event: Event, entry: Entry, index: number, part?: string) => void,
  ) {
    return (event: Event) => {
      const target = event.target as Element;
      const index = Number(target.closest<HTMLElement>("[data-index]")?.dataset.index);
      const entry = rows.at(index);
      if (!entry || target.matches("input:not([type=checkbox])")) return;
      handle(event, entry, index, target.closest<HTMLElement>("[data-part]")?.dataset.part);
    };
  }

  return {
    onClick: on((event: MouseEvent, entry, index, part) => {
      const { shiftKey, nativeEvent, target } = event;
      const mod = event.ctrlKey || event.metaKey;
      // Left alone, the label around a checkbox would click it a second time.
      if (!(target instanceof HTMLInputElement)) event.preventDefault();
      focusTable();
      const touch = (nativeEvent as PointerEvent).pointerType === "touch";
      if (part === "menu") openMenu(index);
      else if (shiftKey) picker.choose(index, mod || part === "check" ? "add-range" : "extend");
      else if (mod || part === "check" || (touch && picker.count > 0)) picker.choose(index, "toggle");
      else if (part !== "name" && !touch) picker.choose(index, "only");
      // The second click of a double click on a folder's name falls on a row of that folder.
      else if (event.detail < 2) open(entry);
    }),
    onDoubleClick: on((event: MouseEvent, entry, _index, part) => {
      if (!part && !event.shiftKey && !event.ctrlKey && !event.metaKey) open(entry);
    }),
    onContextMenu: on((event: MouseEvent, _entry, index) => {
      event.preventDefault();
      openMenu(index, new DOMRect(event.clientX, event.clientY));
    }),
    onDragStart: on(onDrag),
  };
}
