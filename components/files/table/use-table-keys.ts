import { type Shortcuts, useShortcuts } from "@/components/ui/keyboard.ts";
import type { Commands } from "../commands.ts";
import type { Rows } from "../listing/rows.ts";
import { usePlace } from "../place.ts";
import { EVERYTHING, NOTHING } from "../selection.ts";
import type { Choice } from "../use-selection.ts";
import { focusTable, isForTable } from "./focus.ts";

interface TableKeys {
  rows: Rows;
  commands: Commands;
  pageRows: number;
  goTo: (index: number, choice: Choice) => void;
  openMenu: (index: number) => void;
}

const MODIFIERS: [string, Choice][] = [
  ["", "only"],
  ["Shift+", "extend"],
  ["Mod+", "keep"],
];

export function useTableKeys({ rows, commands, pageRows, goTo, openMenu }: TableKeys): void {
  const { open, previewed, writable } = usePlace();
  const { picker } = commands;
  const { cursor } = picker;
  const entry = cursor === undefined ? undefined : rows.at(cursor);

  const move = (target: number, choice: Choice) => {
    const index = Math.max(0, Math.min(target, rows.count - 1));
    const arrived = rows.at(index);
    focusTable();
    goTo(index, choice);
    // An open preview follows the cursor from file to file.
    if (previewed && choice === "only" && arrived && arrived.type !== "directory") open(arrived, { replace: true });
  };
  const from = cursor ?? -1;
  const targets = {
    ArrowDown: from + 1,
    ArrowUp: from - 1,
    PageDown: from + pageRows - 1,
    PageUp: from - pageRows + 1,
    Home: 0,
    End: rows.count - 1,
  };

  const keys: Shortcuts = { "Mod+a": () => picker.set(EVERYTHING) };
  for (const [key, target] of Object.entries(targets)) {
    for (const [modifier, choice] of MODIFIERS) keys[modifier + key] = () => move(target, choice);
  }
  if (entry && cursor !== undefined) {
    keys.Enter = () => open(entry);
    keys[" "] = keys["Mod+ "] = () => picker.choose(cursor, "toggle");
    keys["Shift+F10"] = keys.ContextMenu = () => openMenu(cursor);
    keys.F2 =
      writable &&
      (() => {
        goTo(cursor, "only");
        commands.setRenaming(entry.path);
      });
  }

  // These work from the header's checkbox and from the bar under the table too, but not from the preview.
  const selectionKeys: Shortcuts = { Escape: !previewed && (() => picker.set(NOTHING)) };
  for (const [key, command] of Object.entries(commands.keys))
    selectionKeys[key] = command !== false && command.onSelect;
  const nearTable = ({ target }: KeyboardEvent) => target instanceof Element && target.closest("[data-rows]") !== null;

  useShortcuts(when(isForTable, keys));
  useShortcuts(
    picker.count > 0 ? when((event) => !event.repeat && (isForTable(event) || nearTable(event)), selectionKeys) : {},
  );
}

function when(test: (event: KeyboardEvent) => boolean, shortcuts: Shortcuts): Shortcuts {
  return Object.fromEntries(
    Object.entries(shortcuts).map(([key, run]) => [key, run && ((event: KeyboardEvent) => test(event) && run(event))]),
  );
}
