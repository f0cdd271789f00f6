import { useEffect, useEffectEvent, useRef, useState } from "react";
import { api } from "@/components/api/client.ts";
import { toastError } from "@/components/ui/toast.ts";
import { LIMITS } from "@/lib/core/limits.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import { fetchAll, fetchRange, type Snapshot } from "./listing/source.ts";
import type { Listing } from "./listing/use-listing.ts";
import { isSelected, NOTHING, only, type Selection, selectedCount, withRows } from "./selection.ts";

/** What choosing a row does to the selection. */
export type Choice = "only" | "toggle" | "extend" | "add-range" | "keep";

export type RowSelection = ReturnType<typeof useSelection>;

/** The selected rows, and the cursor: the row that the keyboard is on. */
export function useSelection({ snapshot, rows }: Listing) {
  const [selection, setSelection] = useState(NOTHING);
  const [mark, setMark] = useState<{ index: number; path?: string | undefined }>();
  const anchor = useRef<number>(undefined);
  const turn = useRef(0);

  // The cursor follows its row when others' changes move it, and keeps its place when its row goes.
  const followed = mark?.path && rows.at(mark.index)?.path !== mark.path ? rows.indexOf(mark.path) : undefined;
  const cursor = mark && rows.count > 0 ? (followed ?? Math.min(mark.index, rows.count - 1)) : undefined;

  function set(next: Selection) {
    turn.current++;
    setSelection(next);
  }

  async function selectRange(base: Selection, first: number, last: number) {
    const loaded = rows.range(first, last);
    set(loaded ? withRows(base, loaded) : base);
    if (loaded || !snapshot) return;
    const mine = turn.current;
    try {
      const fetched = await fetchRange(snapshot, rows.placeOf(first), rows.placeOf(last));
      if (mine === turn.current) set(withRows(base, fetched));
    } catch (error) {
      toastError("Could not select those rows", error);
    }
  }

  function choose(index: number, choice: Choice) {
    const entry = rows.at(index);
    const extending = choice === "extend" || choice === "add-range";
    const from = Math.min(extending ? (anchor.current ?? index) : index, rows.count - 1);
    anchor.current = from;
    setMark({ index, path: entry?.path });
    if (choice === "keep") return;
    if (choice !== "toggle") {
      void selectRange(choice === "add-range" ? selection : NOTHING, Math.min(from, index), Math.max(from, index));
    } else if (entry) set(withRows(selection, [entry], !isSelected(selection, entry.path)));
  }

  // After a commit, the selection forgets what is gone and learns new sizes.
  const reconcile = useEffectEvent(async ({ volumeId, at }: Snapshot) => {
    const paths = [...selection.entries.keys()];
    if (paths.length === 0 || paths.length > LIMITS.batchItems) return;
    const found = await api
      .volume(volumeId)
      .lookup({ paths, at })
      .catch(() => undefined);
    const present = found?.items.filter((entry) => entry !== null);
    if (!present) return;
    setSelection((now) => (now === selection ? { all: now.all, entries: only(present).entries } : now));
  });
  useEffect(() => {
    if (snapshot) void reconcile(snapshot);
  }, [snapshot]);

  return {
    selection,
    count: selectedCount(selection, rows.count),
    cursor,
    choose,
    set,
    reset() {
      set(NOTHING);
      setMark(undefined);
      anchor.current = undefined;
    },
    /** The selected entries, as of the commit on screen. Those that were never loaded are fetched. */
    async resolve(more: boolean): Promise<Entry[]> {
      if (!selection.all || !snapshot) return [...selection.entries.values()];
      const all = (more ? undefined : rows.range(0, rows.count - 1)) ?? (await fetchAll(snapshot));
      return all.filter(({ path }) => isSelected(selection, path));
    },
  };
}
