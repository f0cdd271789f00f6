import { useEffect } from "react";
import { startLiveUpdates } from "@/components/live/live-updates.ts";
import { openHelp, openPalette } from "@/components/palette/open.ts";
import { useShortcuts } from "@/components/ui/keyboard.ts";
import { loadOverlays } from "@/components/ui/load-overlays.ts";

/** The first paint needs none of these, and the first click should not wait for them. */
function loadAhead() {
  loadOverlays();
  void Promise.allSettled([
    import("@/components/ui/menu-popup.tsx"),
    import("@/components/palette/palette.tsx"),
    import("@/components/files/actions/actions.ts"),
  ]);
}

/** What every signed-in page does without showing anything. */
export function Background() {
  useShortcuts({ "Mod+k": openPalette }, { inFields: true });
  useShortcuts({ "?": openHelp });
  useEffect(startLiveUpdates, []);
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ["pointermove", "pointerdown", "keydown"]) {
      addEventListener(type, loadAhead, { once: true, capture: true, signal: listening.signal });
    }
    return () => listening.abort();
  }, []);
  return null;
}
