import { useEffect, useEffectEvent, useRef } from "react";
import { api } from "@/components/api/client.ts";
import { createStore } from "@/components/ui/store.ts";
import { isWithin, joinPath, parentPath, relativePath, splitPath } from "@/lib/core/paths.ts";
import { loadPageOf, type Snapshot } from "./listing/source.ts";
import type { Listing } from "./listing/use-listing.ts";

interface Wish {
  path: string;
  select?: boolean;
  /** Not among the results of a search, which the table may still be showing. */
  inFolder?: boolean;
  /** The commit that put the entry there, which the table may not show yet. */
  commit?: number;
}

const wish = createStore<Wish | undefined>(undefined);

/** Asks the table to bring a row into view and put the cursor on it, as soon as it lists that row's folder. */
export function reveal(path: string, options: Omit<Wish, "path"> = {}): void {
  wish.set({ path, ...options });
}

/** Going up, by any way, lands on the folder that was left. */
export function useRevealOnReturn(folder: string): void {
  const before = useRef(folder);
  useEffect(() => {
    const left = before.current;
    before.current = folder;
    const [name] = isWithin(left, folder) ? splitPath(relativePath(left, folder)) : [];
    if (name !== undefined && !wish.get()?.select) reveal(joinPath(folder, name), { inFolder: true });
  }, [folder]);
}

async function findPlace(snapshot: Snapshot, path: string): Promise<number | undefined> {
  const { entry } = await api.volume(snapshot.volumeId).stat(path, { at: snapshot.at });
  return loadPageOf(snapshot, entry);
}

export function useReveal({ snapshot, rows, outdated }: Listing, goTo: (index: number, select: boolean) => void): void {
  const wanted = wish.useValue();
  const arrive = useEffectEvent((index: number | undefined, which: Wish) => {
    if (wish.get() !== which) return;
    wish.set(undefined);
    if (index !== undefined) goTo(index, which.select ?? false);
  });
  const seek = useEffectEvent((listed: Snapshot, which: Wish) => {
    if (which.inFolder && listed.search) return;
    const index = rows.indexOf(which.path);
    if (index !== undefined || listed.search) return arrive(index, which);
    if (parentPath(which.path) !== listed.path) return;
    findPlace(listed, which.path).then(
      (place) => arrive(place, which),
      () => arrive(undefined, which),
    );
  });
  useEffect(() => {
    if (wanted && snapshot && !outdated && snapshot.at >= (wanted.commit ?? 0)) seek(snapshot, wanted);
  }, [wanted, snapshot, outdated]);
}
