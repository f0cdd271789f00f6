import { useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "@/components/api/client.ts";
import { refreshVolume } from "@/components/api/query-client.ts";
import { useCan, useSession } from "@/components/api/session.ts";
import { defaultsQuery } from "@/components/settings/queries.ts";
import { FormDialog } from "@/components/ui/form-dialog.tsx";
import { TextField } from "@/components/ui/input.tsx";
import { showDialog } from "@/components/ui/show-dialog.tsx";
import { checkEnvironmentName, checkVolumeName } from "@/lib/core/names.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { type LabelDraft, parseLabels, parseQuota, type QuotaDraft, quotaDraft } from "../volume-drafts.ts";
import { LabelsField, QuotaField } from "../volume-fields.tsx";

export function askNewVolume(environment: string) {
  return showDialog<VolumeInfo>((close) => <NewVolumeDialog current={environment} onClose={close} />);
}

function NewVolumeDialog({ current, onClose }: { current: string; onClose: (volume?: VolumeInfo) => void }) {
  const admin = useCan("admin");
  const session = useSession();
  const [name, setName] = useState("");
  const [environment, setEnvironment] = useState(current);
  const [quota, setQuota] = useState<QuotaDraft>();
  const defaults = useQuery({ ...defaultsQuery, enabled: admin }).data;
  const [labels, setLabels] = useState<LabelDraft[]>([]);
  const create = useMutation({
    mutationFn: async () => {
      checkVolumeName(name.trim());
      checkEnvironmentName(environment.trim());
      const request = { name: name.trim(), quotaMiB: quota && parseQuota(quota), labels: parseLabels(labels) };
      return api.createVolume(request, environment.trim());
    },
    onSuccess: (volume) => {
      void refreshVolume(volume.id);
      onClose(volume);
    },
  });
  return (
    <FormDialog
      title="New volume"
      action="Create volume"
      mutation={create}
      ready={name !== ""}
      onClose={() => onClose()}
    >
      <TextField label="Name" hint="Letters, digits, dots, dashes and underscores." value={name} onChange={setName} />
      {admin && session.environment === null && (
        <TextField
          label="Environment"
          hint="One that does not exist yet is created."
          value={environment}
          onChange={setEnvironment}
        />
      )}
      {admin && <QuotaField value={quota ?? quotaDraft(defaults?.quotaMiB ?? null)} onChange={setQuota} />}
      <LabelsField legend value={labels} onChange={setLabels} />
    </FormDialog>
  );
}
