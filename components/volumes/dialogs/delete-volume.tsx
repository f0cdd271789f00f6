import { useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "@/components/api/client.ts";
import { refreshVolume } from "@/components/api/query-client.ts";
import { mountsQuery, volumeName } from "@/components/api/volumes.ts";
import { Checkbox } from "@/components/ui/checkbox.tsx";
import { FormDialog } from "@/components/ui/form-dialog.tsx";
import { showDialog } from "@/components/ui/show-dialog.tsx";
import { Notice } from "@/components/ui/states.tsx";
import { toast } from "@/components/ui/toast.ts";
import { formatBytes, formatCount } from "@/lib/core/format.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { ConfirmName } from "./confirm-name.tsx";

const MOUNTS_SHOWN = 5;

export function askDelete(volume: VolumeInfo) {
  return showDialog<true>((close) => <DeleteDialog volume={volume} onClose={close} />);
}

function DeleteDialog({ volume, onClose }: { volume: VolumeInfo; onClose: (deleted?: true) => void }) {
  const name = volumeName(volume);
  const [typed, setTyped] = useState("");
  const [force, setForce] = useState(false);
  const { data: mounts = [], refetch } = useQuery({ ...mountsQuery(volume.id), staleTime: 0 });
  const remove = useMutation({
    mutationFn: () => api.volume(volume.id).delete({ confirm: volume.id, force }),
    onError: () => void refetch(),
    onSuccess: () => {
      onClose(true);
      toast(`Deleted the volume ${name}`);
      void refreshVolume(volume.id);
    },
  });
  return (
    <FormDialog
      title={`Delete ${name}?`}
      description={`This erases ${formatCount(volume.fileCount, "file")} (${formatBytes(volume.usedBytes)}) and all of the volume's history. It cannot be undone.`}
      action="Delete volume"
      danger
      mutation={remove}
      ready={typed.trim() === name && (force || mounts.length === 0)}
      onClose={() => onClose()}
    >
      <ConfirmName name={name} typed={typed} onChange={setTyped} />
      {mounts.length > 0 && (
        <Notice tone="warning">
          <p className="font-medium">It has {formatCount(mounts.length, "live mount")}</p>
          <ul className="mt-1 mb-2">
            {mounts.slice(0, MOUNTS_SHOWN).map(({ id, host, path, createdBy }) => (
              <li key={id}>
                {host}:{path}, by {createdBy}
              </li>
            ))}
          </ul>
          <Checkbox checked={force} onChange={(event) => setForce(event.target.checked)}>
            Delete it anyway. Its mounts can no longer commit.
          </Checkbox>
        </Notice>
      )}
    </FormDialog>
  );
}
