import { Toaster } from "./toaster.tsx";
import { TooltipLayer } from "./tooltip.tsx";

/** What floats above every page. */
export function Overlays() {
  return (
    <>
      <Toaster />
      <TooltipLayer />
    </>
  );
}
