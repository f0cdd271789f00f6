import { useMemo, useState } from "react";
import { useCan } from "@/components/api/session.ts";
import { Badge } from "@/components/ui/badge.tsx";
import { Section } from "@/components/ui/page.tsx";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { type LabelDraft, labelChanges, labelDrafts } from "../volume-drafts.ts";
import { LabelsField } from "../volume-fields.tsx";
import { labelTexts } from "../volume-order.ts";
import { SettingsForm } from "./settings-form.tsx";

export function LabelsSection({ volume }: { volume: VolumeInfo }) {
  const editor = useCan("editor");
  const labels = labelTexts(volume);
  return (
    <Section title="Labels" description="For finding volumes, here and in the CLI.">
      {editor ? (
        <LabelsForm volume={volume} />
      ) : (
        <p className="flex flex-wrap gap-1 text-muted">
          {labels.length === 0 ? "None" : labels.map((label) => <Badge key={label}>{label}</Badge>)}
        </p>
      )}
    </Section>
  );
}

function LabelsForm({ volume }: { volume: VolumeInfo }) {
  const saved = useMemo(() => labelDrafts(volume.labels), [volume.labels]);
  const [edit, setEdit] = useState<{ before: VolumeInfo["labels"]; drafts: LabelDraft[] }>();
  return (
    <SettingsForm
      volumeId={volume.id}
      subject="the labels"
      edited={edit !== undefined}
      readChanges={() => ({ labels: edit && labelChanges(edit.before, edit.drafts) })}
      onReset={() => setEdit(undefined)}
    >
      <LabelsField
        value={edit?.drafts ?? saved}
        onChange={(drafts) => setEdit({ before: edit?.before ?? volume.labels, drafts })}
      />
    </SettingsForm>
  );
}
