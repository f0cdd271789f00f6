import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "@/components/api/client.ts";
import { refreshVolume } from "@/components/api/query-client.ts";
import { volumeName } from "@/components/api/volumes.ts";
import { FormDialog } from "@/components/ui/form-dialog.tsx";
import { showDialog } from "@/components/ui/show-dialog.tsx";
import { toast } from "@/components/ui/toast.ts";
import { formatBytes } from "@/lib/core/format.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { ConfirmName } from "./confirm-name.tsx";

export function askPurge(volume: VolumeInfo, historyBytes: number | undefined) {
  return showDialog((close) => <PurgeDialog volume={volume} historyBytes={historyBytes} onClose={() => close()} />);
}

interface PurgeDialogProps {
  volume: VolumeInfo;
  historyBytes: number | undefined;
  onClose: () => void;
}

function PurgeDialog({ volume, historyBytes, onClose }: PurgeDialogProps) {
  const name = volumeName(volume);
  const [typed, setTyped] = useState("");
  const purge = useMutation({
    mutationFn: () => api.volume(volume.id).purge(),
    onSuccess: ({ bytesFreed }) => {
      onClose();
      toast(`Purged the history of ${name}`, { description: `${formatBytes(bytesFreed)} freed` });
      void refreshVolume(volume.id);
    },
  });
  const size = historyBytes === undefined ? "" : ` (${formatBytes(historyBytes)})`;
  return (
    <FormDialog
      title={`Purge the history of ${name}?`}
      description={`This erases earlier versions and deleted files${size}. The present files stay. It cannot be undone.`}
      action="Purge history"
      danger
      mutation={purge}
      ready={typed.trim() === name}
      onClose={onClose}
    >
      <ConfirmName name={name} typed={typed} onChange={setTyped} />
    </FormDialog>
  );
}
