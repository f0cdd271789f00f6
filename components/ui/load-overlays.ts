import type { ComponentType } from "react";
import { createStore } from "./store.ts";

export const loadedOverlays = createStore<ComponentType | undefined>(undefined);

/** Not by `lazy`, whose failure while the server is away would take the page down. The next call tries again. */
export function loadOverlays(): void {
  import("./overlays.tsx").then(
    ({ Overlays }) => loadedOverlays.set(Overlays),
    () => {},
  );
}
