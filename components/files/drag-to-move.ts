import { type DragEvent as ReactDragEvent, useEffect, useEffectEvent, useRef } from "react";
import { visibleName } from "@/components/ui/name-parts.ts";
import { formatCount } from "@/lib/core/format.ts";
import { baseName } from "@/lib/core/paths.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { Commands } from "./commands.ts";
import { usePlace } from "./place.ts";
import { isSelected } from "./selection.ts";

const ROWS_TYPE = "application/x-tome-rows";

function showBadge(transfer: DataTransfer, text: string) {
  const badge = Object.assign(document.createElement("div"), {
    textContent: text,
    className: "fixed -top-20 max-w-72 truncate rounded-md bg-accent-solid px-2.5 py-1 font-medium text-white",
  });
  document.body.append(badge);
  transfer.setDragImage(badge, -12, -8);
  // The browser takes its picture when this event ends.
  setTimeout(() => badge.remove());
}

/** Moves the selection onto any element with `data-drop-path`, or copies it with Ctrl or Alt. Gives a row's `dragstart`. */
export function useDragToMove({ picker, dropOnto }: Commands) {
  const { folder, view } = usePlace();
  const dragging = useRef(false);
  const lit = useRef<HTMLElement>(undefined);

  const follow = useEffectEvent((event: DragEvent) => {
    if (!dragging.current || !event.dataTransfer?.types.includes(ROWS_TYPE)) return;
    const target = event.target instanceof Element ? event.target.closest<HTMLElement>("[data-drop-path]") : null;
    const path = target?.dataset.dropPath;
    const op = event.ctrlKey || event.altKey ? "copy" : "move";
    const useless = path === folder && op === "move" && view.scope !== "volume";
    lit.current?.removeAttribute("data-drop-active");
    if (!target || path === undefined || useless || target.ariaSelected === "true") return;
    event.preventDefault();
    if (event.type === "drop") return void dropOnto(path, op);
    event.dataTransfer.dropEffect = op;
    lit.current = target;
    target.setAttribute("data-drop-active", "");
  });

  useEffect(() => {
    const listening = new AbortController();
    for (const type of ["dragenter", "dragover", "drop"] as const) document.addEventListener(type, follow, listening);
    const end = () => {
      dragging.current = false;
      lit.current?.removeAttribute("data-drop-active");
    };
    document.addEventListener("dragend", end, listening);
    return () => listening.abort();
  }, []);

  return (event: ReactDragEvent, entry: Entry, index: number) => {
    const selected = isSelected(picker.selection, entry.path);
    if (!selected) picker.choose(index, "only");
    const several = selected && picker.count > 1;
    dragging.current = true;
    event.dataTransfer.setData(ROWS_TYPE, "rows");
    event.dataTransfer.effectAllowed = "copyMove";
    showBadge(event.dataTransfer, several ? formatCount(picker.count, "item") : visibleName(baseName(entry.path)));
  };
}
