import { Download } from "lucide-react";
import { Button, type ButtonLook, IconButton } from "@/components/ui/button.tsx";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { type Downloadable, download } from "./download.ts";

interface DownloadButtonProps extends ButtonLook {
  volume: VolumeInfo;
  entry: Downloadable;
  at?: number | undefined;
  iconOnly?: boolean;
}

export function DownloadButton({ volume, entry, at, iconOnly, ...look }: DownloadButtonProps) {
  const props = { ...look, icon: Download, onClick: () => download(volume, [entry], at) };
  return iconOnly ? <IconButton label="Download" {...props} /> : <Button {...props}>Download</Button>;
}
