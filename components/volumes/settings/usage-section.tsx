import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { usageQuery } from "@/components/api/volumes.ts";
import { Section } from "@/components/ui/page.tsx";
import { Skeleton } from "@/components/ui/skeleton.tsx";
import { ErrorNotice } from "@/components/ui/states.tsx";
import { formatBytes, formatCount, formatNumber } from "@/lib/core/format.ts";
import { MiB } from "@/lib/core/limits.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { QuotaBar } from "../volume-size.tsx";

function Figure({ name, bytes, children }: { name: string; bytes: number | undefined; children: ReactNode }) {
  return (
    <div className="px-4 py-3">
      <dt className="text-muted text-xs">{name}</dt>
      <dd className="flex h-8 items-center font-semibold text-lg tabular-nums tracking-tight">
        {bytes === undefined ? <Skeleton className="h-4 w-16" /> : formatBytes(bytes)}
      </dd>
      <dd className="text-muted text-xs">{children}</dd>
    </div>
  );
}

export function UsageSection({ volume }: { volume: VolumeInfo }) {
  const { data: usage, error } = useQuery(usageQuery(volume.id));
  const quota = (volume.quotaMiB ?? 0) * MiB;
  const left = quota - volume.usedBytes;
  return (
    <Section title="Usage" description="Identical blocks are stored once, so a copy or a small edit costs little.">
      <dl className="grid divide-line rounded-lg border max-sm:divide-y sm:grid-cols-3 sm:divide-x">
        <Figure name="Files" bytes={volume.usedBytes}>
          {formatCount(volume.fileCount, "file")} at commit {formatNumber(volume.head)}
        </Figure>
        <Figure name="History" bytes={usage?.historyBytes}>
          Replaced and deleted files
        </Figure>
        <Figure name="Stored" bytes={usage?.storedBytes ?? volume.storedBytes}>
          With history
        </Figure>
      </dl>
      {quota > 0 && (
        <div>
          <QuotaBar volume={volume} />
          <p className="mt-1.5 text-muted text-xs">
            {formatBytes(Math.abs(left))} {left < 0 ? "over" : "left of"} the quota of {formatBytes(quota)}
          </p>
        </div>
      )}
      <ErrorNotice error={error} />
    </Section>
  );
}
