import { Maximize2, Minimize2 } from "lucide-react";
import { IconButton } from "@/components/ui/button.tsx";
import { usePlace } from "./place.ts";

/** For the preview's header. A narrow window has no use for it: there the preview always fills the page. */
export function FillPageButton() {
  const { view, show } = usePlace();
  return (
    <IconButton
      icon={view.preview ? Minimize2 : Maximize2}
      label={view.preview ? "Show beside the files" : "Fill the page"}
      className="max-lg:hidden"
      onClick={() => show({ preview: view.preview ? undefined : "full" })}
    />
  );
}
