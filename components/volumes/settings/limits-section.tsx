import { useState } from "react";
import { useCan } from "@/components/api/session.ts";
import { Section } from "@/components/ui/page.tsx";
import { PropertyList } from "@/components/ui/property-list.tsx";
import { Notice } from "@/components/ui/states.tsx";
import { formatBytes, formatCount } from "@/lib/core/format.ts";
import { MiB } from "@/lib/core/limits.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { parseAmount, parseQuota, type QuotaDraft, quotaDraft } from "../volume-drafts.ts";
import { QuotaField, RetentionField } from "../volume-fields.tsx";
import { SettingsForm } from "./settings-form.tsx";

export function LimitsSection({ volume }: { volume: VolumeInfo }) {
  const admin = useCan("admin");
  const limits = {
    Quota: volume.quotaMiB ? formatBytes(volume.quotaMiB * MiB) : "None",
    Retention: formatCount(volume.retentionDays, "day"),
  };
  return (
    <Section title="Limits" description="How much the volume may hold, and how long its history is kept.">
      {admin ? <LimitsForm volume={volume} /> : <PropertyList properties={limits} />}
    </Section>
  );
}

function LimitsForm({ volume }: { volume: VolumeInfo }) {
  const [{ quota, days }, setEdits] = useState<{ quota?: QuotaDraft; days?: string }>({});
  return (
    <SettingsForm
      volumeId={volume.id}
      subject="the limits"
      edited={quota !== undefined || days !== undefined}
      readChanges={() => ({
        quotaMiB: quota && parseQuota(quota),
        retentionDays: days === undefined ? undefined : parseAmount(days, "The retention"),
      })}
      onReset={() => setEdits({})}
    >
      <div className="grid gap-4 sm:grid-cols-2">
        <QuotaField
          value={quota ?? quotaDraft(volume.quotaMiB)}
          onChange={(next) => setEdits({ quota: next, days })}
          hint="It counts the files, not their history."
        />
        <RetentionField
          value={days ?? String(volume.retentionDays)}
          onChange={(next) => setEdits({ quota, days: next })}
        />
      </div>
      {days && Number(days) < volume.retentionDays && (
        <Notice tone="warning">History older than {formatCount(Number(days), "day")} will be erased.</Notice>
      )}
    </SettingsForm>
  );
}
