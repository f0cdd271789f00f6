"use client";

import { useQuery } from "@tanstack/react-query";
import { ChevronsUpDown, Layers, Plus, SearchX } from "lucide-react";
import { useSearchParams } from "next/navigation";
import { useEffect } from "react";
import { useAddress, useNavigate } from "@/components/api/navigation.tsx";
import { useCan, useSession } from "@/components/api/session.ts";
import { urls } from "@/components/api/urls.ts";
import { environmentsQuery, volumesQuery } from "@/components/api/volumes.ts";
import { usePageActions } from "@/components/palette/open.ts";
import { AddressSearch } from "@/components/ui/address-search.tsx";
import { Button } from "@/components/ui/button.tsx";
import { withModule } from "@/components/ui/load.ts";
import { Menu } from "@/components/ui/menu.tsx";
import { Page, PageTitle } from "@/components/ui/page.tsx";
import { SkeletonRows } from "@/components/ui/skeleton.tsx";
import { EmptyState, ErrorState } from "@/components/ui/states.tsx";
import { sumOf } from "@/lib/core/collections.ts";
import { hasCode } from "@/lib/core/errors.ts";
import { formatBytes, formatCount, formatNumber } from "@/lib/core/format.ts";
import { DEFAULT_ENVIRONMENT } from "@/lib/core/names.ts";
import { FirstVolume } from "./first-volume.tsx";
import { lastEnvironment } from "./last-environment.ts";
import { arrangeVolumes, parseVolumesView, type VolumesView } from "./volume-order.ts";
import { VolumeTable } from "./volume-table.tsx";

function EnvironmentSwitcher({ current }: { current: string }) {
  const navigate = useNavigate();
  const environments = useQuery(environmentsQuery).data ?? [];
  const items = environments.map(({ name, volumeCount }) => ({
    label: name,
    hint: formatNumber(volumeCount),
    checked: name === current,
    onSelect: () => navigate(urls.volumes(name)),
  }));
  return (
    <Menu items={[{ heading: "Environments" }, ...items]}>
      <Button aria-label={`Environment: ${current}`} size="sm" className="min-w-0 shrink!">
        <Layers className="size-3.5 text-muted" />
        <span className="truncate">{current}</span>
        <ChevronsUpDown className="size-3.5 text-faint" />
      </Button>
    </Menu>
  );
}

export function VolumesPage() {
  const { environment = DEFAULT_ENVIRONMENT } = useAddress();
  const view = parseVolumesView(useSearchParams());
  const navigate = useNavigate();
  const session = useSession();
  const canCreate = useCan("editor") && session.volumes === null;
  const { data: volumes, error, refetch } = useQuery(volumesQuery(environment));
  useEffect(() => lastEnvironment.set(environment), [environment]);

  const show = (changes: VolumesView) =>
    navigate(urls.volumes(environment, { ...view, ...changes }), { replace: true });
  const create = async () => {
    const volume = await withModule(import("./dialogs/new-volume.tsx"), (module) => module.askNewVolume(environment));
    if (volume) navigate(urls.files(volume));
  };
  usePageActions([canCreate && { label: "New volume", icon: Plus, onSelect: create }]);

  function content() {
    if (hasCode(error, "EnvironmentNotFound", "InvalidName")) {
      return (
        <EmptyState icon={Layers} title="No such environment">
          There is no environment named {environment}. Choose another above. An admin makes one by creating a volume in
          it.
        </EmptyState>
      );
    }
    if (!volumes) return error ? <ErrorState error={error} onRetry={refetch} /> : <SkeletonRows />;
    if (volumes.length === 0)
      return <FirstVolume environment={environment} onCreate={canCreate ? create : undefined} />;
    const shown = arrangeVolumes(volumes, view);
    if (shown.length > 0) return <VolumeTable volumes={shown} view={view} onView={show} />;
    const clear = <Button onClick={() => show({ search: undefined })}>Show all volumes</Button>;
    return (
      <EmptyState icon={SearchX} title="No volume matches" actions={clear}>
        The search looks at names, labels and creators.
      </EmptyState>
    );
  }

  const empty = volumes?.length === 0;
  return (
    <Page>
      <PageTitle parts={["Volumes", environment]} />
      <div className="mb-4 flex flex-wrap items-center gap-x-2 gap-y-3">
        <div className="flex min-w-0 flex-1 items-center gap-3 max-sm:basis-full">
          <h1 className="font-semibold text-xl tracking-tight">Volumes</h1>
          <EnvironmentSwitcher current={environment} />
        </div>
        {!empty && (
          <AddressSearch
            label="Search volumes"
            className="max-sm:flex-1 sm:w-64"
            value={view.search ?? ""}
            onSearch={(search) => show({ search })}
            onLeave={() => document.querySelector<HTMLElement>("tbody a")?.focus()}
          />
        )}
        {canCreate && !empty && (
          <Button variant="primary" icon={Plus} onClick={create}>
            New volume
          </Button>
        )}
      </div>
      <div className="overflow-hidden rounded-lg border">{content()}</div>
      {volumes && !empty && (
        <p className="mt-3 px-4 text-muted text-xs tabular-nums">
          {formatCount(volumes.length, "volume")} · {formatBytes(sumOf(volumes, ({ usedBytes }) => usedBytes))}
        </p>
      )}
    </Page>
  );
}
