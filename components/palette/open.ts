import { useEffect } from "react";
import { withModule } from "@/components/ui/load.ts";
import type { MenuAction } from "@/components/ui/menu.tsx";
import { createStore } from "@/components/ui/store.ts";

export const openPalette = () => withModule(import("./palette.tsx"), (module) => module.showPalette());
export const openHelp = () => withModule(import("./help.tsx"), (module) => module.showHelp());

export const pageActions = createStore<MenuAction[]>([]);

/** Offers a page's own actions in the palette. */
export function usePageActions(actions: (MenuAction | false)[]): void {
  useEffect(() => {
    pageActions.set(actions.filter((action) => action !== false));
    return () => pageActions.set([]);
  });
}
