import { Maximize2, Minimize2 } from "lucide-react";
import { useSearchParams } from "next/navigation";
import { useAddress, useNavigate } from "@/components/api/navigation.tsx";
import { parseFileView, urls } from "@/components/api/urls.ts";
import { useVolume } from "@/components/api/volumes.ts";
import { type ButtonLook, IconButton } from "@/components/ui/button.tsx";

/** For the preview's header. A narrow window has no use for it: there the preview always fills the page. */
export function FillPageButton({ size }: Pick<ButtonLook, "size">) {
  const volume = useVolume();
  const { path } = useAddress();
  const view = parseFileView(useSearchParams());
  const navigate = useNavigate();
  const href = urls.files(volume, path, { ...view, preview: view.preview ? undefined : "full" });
  return (
    <IconButton
      icon={view.preview ? Minimize2 : Maximize2}
      label={view.preview ? "Show beside the files" : "Fill the page"}
      size={size}
      className="max-lg:hidden"
      onClick={() => navigate(href, { replace: true })}
    />
  );
}
