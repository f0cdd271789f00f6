import { useQuery } from "@tanstack/react-query";
import { useNavigate } from "@/components/api/navigation.tsx";
import { useCanRenameVolumes } from "@/components/api/session.ts";
import { urls } from "@/components/api/urls.ts";
import { usageQuery } from "@/components/api/volumes.ts";
import { Button } from "@/components/ui/button.tsx";
import { Section } from "@/components/ui/page.tsx";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { deleteVolume, purgeVolume, renameVolume } from "../dialogs/open.ts";

export function DangerSection({ volume }: { volume: VolumeInfo }) {
  const navigate = useNavigate();
  const { data: usage } = useQuery(usageQuery(volume.id));
  const canRename = useCanRenameVolumes();
  const steps = [
    canRename && {
      action: "Rename volume",
      effect: "Scripts that use the old name stop finding it.",
      run: () => renameVolume(volume),
    },
    {
      action: "Purge history",
      effect: "Erases earlier versions and deleted files now.",
      run: () => purgeVolume(volume, usage?.historyBytes),
    },
    {
      action: "Delete volume",
      effect: "Erases the files and their history for good.",
      run: async () => (await deleteVolume(volume)) && navigate(urls.volumes(volume.environment), { replace: true }),
    },
  ].filter((step) => step !== false);
  return (
    <Section title="Danger zone" description="These affect everyone who uses the volume.">
      <ul className="divide-y divide-line rounded-lg border">
        {steps.map(({ action, effect, run }) => (
          <li key={action} className="flex items-center justify-between gap-4 py-3 pr-3 pl-4">
            <p>{effect}</p>
            <Button variant="caution" className="w-32" onClick={run}>
              {action}
            </Button>
          </li>
        ))}
      </ul>
    </Section>
  );
}
