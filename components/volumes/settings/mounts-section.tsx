import { useQuery } from "@tanstack/react-query";
import { mountsQuery } from "@/components/api/volumes.ts";
import { Badge } from "@/components/ui/badge.tsx";
import { Section } from "@/components/ui/page.tsx";
import { Skeleton } from "@/components/ui/skeleton.tsx";
import { ErrorNotice } from "@/components/ui/states.tsx";
import { Time } from "@/components/ui/time.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { formatNumber } from "@/lib/core/format.ts";
import { SECOND } from "@/lib/core/time.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

export function MountsSection({ volume }: { volume: VolumeInfo }) {
  // A lease that lapses sends no event.
  const { data: mounts, error } = useQuery({ ...mountsQuery(volume.id), refetchInterval: 15 * SECOND });
  return (
    <Section title="Live mounts" description="Local directories that show this volume now.">
      <ErrorNotice error={error} />
      {!mounts ? (
        !error && <Skeleton className="h-5 w-48" />
      ) : mounts.length === 0 ? (
        <p className="text-muted">It is not mounted anywhere.</p>
      ) : (
        <ul className="divide-y divide-line rounded-lg border">
          {mounts.map((mount) => (
            <li key={mount.id} className="wrap-anywhere px-4 py-2.5">
              <div className="flex items-start justify-between gap-3">
                <VisibleName name={`${mount.host}:${mount.path}`} className="font-medium" />
                {mount.readOnly && <Badge className="shrink-0">read-only</Badge>}
              </div>
              <p className="text-muted text-xs leading-5">
                {mount.subPath && <VisibleName name={`${mount.subPath} at`} />} {mount.subPath ? "commit" : "Commit"}{" "}
                {formatNumber(mount.commit)} · mounted by {mount.createdBy} <Time value={mount.createdAt} />
              </p>
            </li>
          ))}
        </ul>
      )}
    </Section>
  );
}
