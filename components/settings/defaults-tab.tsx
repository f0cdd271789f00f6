import { useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "@/components/api/client.ts";
import { Button } from "@/components/ui/button.tsx";
import { Section } from "@/components/ui/page.tsx";
import { Skeleton } from "@/components/ui/skeleton.tsx";
import { ErrorNotice, ErrorState } from "@/components/ui/states.tsx";
import { toast } from "@/components/ui/toast.ts";
import { parseAmount, parseQuota, quotaDraft } from "@/components/volumes/volume-drafts.ts";
import { QuotaField, RetentionField } from "@/components/volumes/volume-fields.tsx";
import type { VolumeDefaults } from "@/lib/core/wire/defaults.ts";
import { defaultsQuery, refreshAccess } from "./queries.ts";

export function DefaultsTab() {
  const { data, error, refetch } = useQuery(defaultsQuery);
  if (!data && error) return <ErrorState error={error} onRetry={refetch} />;
  return (
    <div className="max-w-4xl">
      <Section title="New volumes" description="The limits that a volume starts with. Existing ones keep their own.">
        {data ? <DefaultsForm key={JSON.stringify(data)} defaults={data} /> : <Skeleton className="h-14 w-64" />}
      </Section>
    </div>
  );
}

function DefaultsForm({ defaults }: { defaults: VolumeDefaults }) {
  const [quota, setQuota] = useState(quotaDraft(defaults.quotaMiB));
  const [days, setDays] = useState(String(defaults.retentionDays));
  const save = useMutation({
    mutationFn: async () =>
      api.access.changeDefaults({ quotaMiB: parseQuota(quota), retentionDays: parseAmount(days, "The retention") }),
    onSuccess() {
      toast("Saved the defaults");
      void refreshAccess();
    },
  });
  return (
    <form
      className="flex flex-col gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        save.mutate();
      }}
    >
      <div className="grid gap-4 sm:grid-cols-2">
        <QuotaField value={quota} onChange={setQuota} hint="It counts the files, not their history." />
        <RetentionField value={days} onChange={setDays} />
      </div>
      <ErrorNotice error={save.error} />
      <Button type="submit" variant="primary" className="self-start" busy={save.isPending}>
        Save
      </Button>
    </form>
  );
}
