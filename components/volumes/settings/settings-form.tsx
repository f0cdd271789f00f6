import type { ReactNode } from "react";
import { Button } from "@/components/ui/button.tsx";
import { ErrorNotice } from "@/components/ui/states.tsx";
import { toast } from "@/components/ui/toast.ts";
import type { VolumeChanges } from "@/lib/core/wire/volumes.ts";
import { useUpdateVolume } from "../use-update-volume.ts";

interface SettingsFormProps {
  volumeId: string;
  /** What is saved, for the toast: "the labels". */
  subject: string;
  edited: boolean;
  readChanges: () => VolumeChanges;
  /** Drops the edits, so that the fields follow the volume again. */
  onReset: () => void;
  children: ReactNode;
}

/** Fields whose Save button appears once there is something to save. */
export function SettingsForm({ volumeId, subject, edited, readChanges, onReset, children }: SettingsFormProps) {
  const save = useUpdateVolume(volumeId, readChanges, () => {
    onReset();
    toast(`Saved ${subject}`);
  });
  return (
    <form
      className="flex flex-col gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        if (edited) save.mutate();
      }}
      onReset={(event) => {
        event.preventDefault();
        save.reset();
        onReset();
      }}
    >
      {children}
      <ErrorNotice error={save.error} />
      {edited && (
        <div className="flex gap-2">
          <Button type="submit" variant="primary" busy={save.isPending}>
            Save
          </Button>
          <Button type="reset">Cancel</Button>
        </div>
      )}
    </form>
  );
}
