import { useState } from "react";
import { volumeName } from "@/components/api/volumes.ts";
import { FormDialog } from "@/components/ui/form-dialog.tsx";
import { showDialog } from "@/components/ui/show-dialog.tsx";
import { formatBytes } from "@/lib/core/format.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { useUpdateVolume } from "../use-update-volume.ts";
import { labelChanges, labelDrafts, parseQuota, quotaDraft } from "../volume-drafts.ts";
import { LabelsField, QuotaField } from "../volume-fields.tsx";

export function askEdit(volume: VolumeInfo) {
  return showDialog((close) => <EditDialog volume={volume} onClose={() => close()} />);
}

function EditDialog({ volume, onClose }: { volume: VolumeInfo; onClose: () => void }) {
  const [quota, setQuota] = useState(() => quotaDraft(volume.quotaMiB));
  const [labels, setLabels] = useState(() => labelDrafts(volume.labels));
  const save = useUpdateVolume(
    volume.id,
    () => ({ quotaMiB: parseQuota(quota), labels: labelChanges(volume.labels, labels) }),
    onClose,
  );
  return (
    <FormDialog title={`Edit ${volumeName(volume)}`} action="Save" mutation={save} onClose={onClose}>
      <QuotaField value={quota} onChange={setQuota} hint={`The files take ${formatBytes(volume.usedBytes)} now.`} />
      <LabelsField legend value={labels} onChange={setLabels} />
    </FormDialog>
  );
}
