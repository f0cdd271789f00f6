import { useCan } from "@/components/api/session.ts";
import { volumeName } from "@/components/api/volumes.ts";
import { Button } from "@/components/ui/button.tsx";
import { CopyButton } from "@/components/ui/copy-button.tsx";
import { Section } from "@/components/ui/page.tsx";
import { PropertyList } from "@/components/ui/property-list.tsx";
import { ErrorNotice } from "@/components/ui/states.tsx";
import { formatTime } from "@/components/ui/time.tsx";
import { toast } from "@/components/ui/toast.ts";
import { formatNumber } from "@/lib/core/format.ts";
import { LIMITS } from "@/lib/core/limits.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { useUpdateVolume } from "../use-update-volume.ts";

export function AboutSection({ volume }: { volume: VolumeInfo }) {
  const editor = useCan("editor");
  const upgrade = useUpdateVolume(
    volume.id,
    () => ({ version: 2 }),
    () => toast("Upgraded to version 2"),
  );
  const version1 = (
    <>
      1 <span className="mr-2 text-muted">(no hard links, at most {formatNumber(LIMITS.version1Entries)} entries)</span>
      {editor && (
        <Button size="sm" busy={upgrade.isPending} onClick={() => upgrade.mutate()}>
          Upgrade
        </Button>
      )}
    </>
  );
  return (
    <Section title="About" description="Scripts can use the id, which never changes.">
      <PropertyList
        properties={{
          Name: volumeName(volume),
          Id: (
            <>
              <code className="text-xs">{volume.id}</code>
              <CopyButton text={volume.id} label="Copy the id" />
            </>
          ),
          Environment: volume.environment,
          Created: `${formatTime(volume.createdAt)} by ${volume.createdBy}`,
          Version: volume.version === 1 ? version1 : volume.version,
        }}
      />
      <ErrorNotice error={upgrade.error} />
    </Section>
  );
}
