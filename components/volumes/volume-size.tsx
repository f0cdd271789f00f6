import { Progress } from "@/components/ui/progress.tsx";
import { formatBytes } from "@/lib/core/format.ts";
import { MiB } from "@/lib/core/limits.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

/** How full a volume is. It shows nothing for a volume without a quota. */
export function QuotaBar({ volume, className }: { volume: VolumeInfo; className?: string }) {
  if (!volume.quotaMiB) return null;
  const quota = volume.quotaMiB * MiB;
  const share = volume.usedBytes / quota;
  const tone = share >= 0.95 ? "danger" : share >= 0.8 ? "warning" : "accent";
  return <Progress label="Quota used" value={volume.usedBytes} max={quota} tone={tone} className={className} />;
}

export function VolumeSize({ volume, className }: { volume: VolumeInfo; className: string }) {
  return (
    <div className={`flex whitespace-nowrap ${className}`}>
      <span>
        {formatBytes(volume.usedBytes)}
        {volume.quotaMiB ? <span className="text-muted"> of {formatBytes(volume.quotaMiB * MiB)}</span> : null}
      </span>
      <QuotaBar volume={volume} className="h-1! w-24" />
    </div>
  );
}
