import {
  ArchiveRestore,
  Clipboard,
  Copy,
  Download,
  Eye,
  FolderInput,
  FolderOpen,
  History,
  Pencil,
  Trash2,
} from "lucide-react";
import { useState } from "react";
import { useNavigate } from "@/components/api/navigation.tsx";
import { useCan } from "@/components/api/session.ts";
import { whileSignedIn } from "@/components/api/sign-in-again.ts";
import { urls } from "@/components/api/urls.ts";
import type { MenuAction, MenuItem } from "@/components/ui/menu.tsx";
import { useDialogOpen } from "@/components/ui/show-dialog.tsx";
import { toastError } from "@/components/ui/toast.ts";
import { parentPath } from "@/lib/core/paths.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import { act } from "./actions/load.ts";
import type { Listing } from "./listing/use-listing.ts";
import { usePlace } from "./place.ts";
import { reveal } from "./reveal.ts";
import { NOTHING } from "./selection.ts";
import type { RowSelection } from "./use-selection.ts";

export type Commands = ReturnType<typeof useCommands>;

/** What this person can do with the selection. The menu, the bar and the keys all read it from here. */
export function useCommands({ snapshot, more }: Listing, picker: RowSelection) {
  const place = usePlace();
  const { volume, view, writable } = place;
  const editor = useCan("editor");
  const navigate = useNavigate();
  const asking = useDialogOpen();
  const [running, setRunning] = useState(0);
  const [renaming, setRenaming] = useState<string>();

  async function withSelection(run: (entries: Entry[]) => Promise<unknown>) {
    if (picker.count === 0) return;
    setRunning((count) => count + 1);
    try {
      await run(await whileSignedIn(() => picker.resolve(more)));
    } catch (error) {
      toastError("Could not read the selection", error);
    } finally {
      setRunning((count) => count - 1);
    }
  }

  // The rows leave at once, and the selection with them.
  const onStart = () => picker.set(NOTHING);
  const wholeFolder = picker.selection.all && picker.selection.entries.size === 0 && !snapshot?.search;
  const command = (
    label: string,
    icon: MenuAction["icon"],
    hint: string,
    run: (entries: Entry[]) => Promise<unknown>,
  ) => ({
    label,
    icon,
    hint,
    onSelect: () => void withSelection(run),
  });

  const downloadEach = command("Download", Download, "D", (entries) => act("download", place, entries));
  const download =
    wholeFolder && picker.count > 1 ? { ...downloadEach, onSelect: () => act("downloadFolder", place) } : downloadEach;
  const move =
    writable &&
    command("Move to…", FolderInput, "M", (entries) => act("transfer", place, { op: "move", entries, onStart }));
  const copy =
    writable && command("Copy to…", Copy, "C", (entries) => act("transfer", place, { op: "copy", entries, onStart }));
  const remove = writable && {
    ...command("Delete", Trash2, "Del", (entries) => act("remove", place, entries, onStart)),
    danger: true,
  };
  const restore =
    editor &&
    view.at !== undefined &&
    command("Restore…", ArchiveRestore, "", (entries) => act("restore", place, entries));

  function menu(entry: Entry): MenuItem[] {
    const single = picker.count <= 1;
    const showInFolder = () => {
      reveal(entry.path, { select: true, inFolder: true });
      place.openFolder(parentPath(entry.path));
    };
    return [
      single && {
        label: "Open",
        icon: entry.type === "directory" ? FolderOpen : Eye,
        hint: "↵",
        onSelect: () => place.open(entry),
      },
      single && snapshot?.recursive && { label: "Show in its folder", icon: FolderOpen, onSelect: showInFolder },
      download,
      "separator",
      single && writable && { label: "Rename", icon: Pencil, hint: "F2", onSelect: () => setRenaming(entry.path) },
      move,
      copy,
      restore,
      "separator",
      command(single ? "Copy the path" : "Copy the paths", Clipboard, "", (entries) => act("copyPaths", entries)),
      single && {
        label: "History",
        icon: History,
        onSelect: () => navigate(urls.history(volume, { path: entry.path })),
      },
      "separator",
      remove,
    ];
  }

  return {
    busy: running > 0 && !asking,
    bulk: [download, move, copy, restore, remove].flatMap((each): MenuAction[] => (each ? [each] : [])),
    keys: { d: download, m: move, c: copy, Delete: remove, "Mod+Backspace": remove },
    menu,
    /** The path whose name is being edited. */
    renaming,
    setRenaming,
    dropOnto: (folder: string, op: "move" | "copy") =>
      withSelection((entries) => act("transfer", place, { op, entries, folder, onStart })),
    picker,
  };
}
