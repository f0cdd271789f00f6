import { Dialog } from "@/components/ui/dialog.tsx";
import { showDialog } from "@/components/ui/show-dialog.tsx";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { CliPanel } from "./cli-panel.tsx";

interface CliDownload {
  volume: VolumeInfo;
  paths: string[];
  at: number | undefined;
  /** Why the browser will not do. */
  reason: string;
}

export function showCliDownload({ reason, ...target }: CliDownload) {
  return showDialog((close) => (
    <Dialog title="Download with the CLI" description={reason} size="md" onClose={() => close()}>
      <CliPanel {...target} />
    </Dialog>
  ));
}
