import { useState } from "react";
import { volumeName } from "@/components/api/volumes.ts";
import { FormDialog } from "@/components/ui/form-dialog.tsx";
import { TextField } from "@/components/ui/input.tsx";
import { showDialog } from "@/components/ui/show-dialog.tsx";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { useUpdateVolume } from "../use-update-volume.ts";

export function askRename(volume: VolumeInfo) {
  return showDialog((close) => <RenameDialog volume={volume} onClose={() => close()} />);
}

function RenameDialog({ volume, onClose }: { volume: VolumeInfo; onClose: () => void }) {
  const [name, setName] = useState(volume.name ?? "");
  const rename = useUpdateVolume(volume.id, () => ({ name: name.trim() }), onClose);
  return (
    <FormDialog
      title={`Rename ${volumeName(volume)}`}
      description="Scripts and links that use the old name will stop finding it. Its id stays, and live mounts go on."
      action="Rename"
      mutation={rename}
      ready={name !== "" && name !== volume.name}
      onClose={onClose}
    >
      <TextField label="New name" value={name} onFocus={(event) => event.target.select()} onChange={setName} />
    </FormDialog>
  );
}
