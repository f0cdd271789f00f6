"use client";

import { useQuery } from "@tanstack/react-query";
import { Files, HardDrive, History, Settings2 } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";
import { api } from "@/components/api/client.ts";
import { keys } from "@/components/api/keys.ts";
import { currentHref, Link, useAddress, useNavigate } from "@/components/api/navigation.tsx";
import { urls } from "@/components/api/urls.ts";
import { VolumeContext, volumeName } from "@/components/api/volumes.ts";
import { buttonClass } from "@/components/ui/button.tsx";
import { PageTitle } from "@/components/ui/page.tsx";
import { SkeletonRows } from "@/components/ui/skeleton.tsx";
import { EmptyState, ErrorState } from "@/components/ui/states.tsx";
import { TAB_CLASS } from "@/components/ui/tab-style.ts";
import { hasCode } from "@/lib/core/errors.ts";
import { formatCount } from "@/lib/core/format.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { VolumeSize } from "./volume-size.tsx";

const TABS = [
  { tab: "files", label: "Files", icon: Files, href: urls.files },
  { tab: "history", label: "History", icon: History, href: urls.history },
  { tab: "settings", label: "Settings", icon: Settings2, href: urls.volumeSettings },
];

/** Finds the volume by name once and by id after that, so the page follows a rename and never slips to a namesake. */
function useAddressedVolume(environment: string, name: string) {
  const found = useRef<{ address: string; id: string }>(undefined);
  const address = `${environment}/${name}`;
  const query = useQuery({
    queryKey: keys.volumes("one", address),
    queryFn: async ({ signal }) => {
      const known = found.current?.address === address ? found.current.id : name;
      const volume = await api.volume(known, environment).info({ signal });
      found.current = { address, id: volume.id };
      return volume;
    },
    gcTime: 0,
  });

  const navigate = useNavigate();
  const renamed = query.data && volumeName(query.data) !== name ? volumeName(query.data) : undefined;
  useEffect(() => {
    if (renamed) navigate(currentHref().replace(/^(\/volumes\/[^/]+\/)[^/?]+/, `$1${renamed}`), { replace: true });
  }, [renamed, navigate]);
  return query;
}

/** A volume's tabs, around the page that is open. */
export function VolumeFrame({ children }: { children: ReactNode }) {
  const { environment = "", volume: name = "", tab } = useAddress();
  const { data: volume, error, refetch } = useAddressedVolume(environment, name);
  const missing = hasCode(error, "VolumeNotFound", "EnvironmentNotFound", "InvalidName");
  const back = (
    <Link href={urls.home()} className={buttonClass()}>
      See all volumes
    </Link>
  );
  return (
    <>
      <h1 className="sr-only">{name}</h1>
      {volume && !missing ? (
        <VolumeContext value={volume}>
          <VolumeTabs volume={volume} current={tab} />
          {children}
        </VolumeContext>
      ) : (
        <>
          <PageTitle parts={[name]} />
          {missing ? (
            <EmptyState icon={HardDrive} title={volume ? "This volume was deleted" : "No such volume"} actions={back}>
              {volume
                ? `${name} and its files are gone.`
                : `There is no volume named ${name} in ${environment}. It may have been renamed or deleted.`}
            </EmptyState>
          ) : error ? (
            <ErrorState error={error} onRetry={refetch} actions={back} />
          ) : (
            <>
              <div className="h-10 shrink-0 border-b bg-subtle" />
              <SkeletonRows />
            </>
          )}
        </>
      )}
    </>
  );
}

function VolumeTabs({ volume, current }: { volume: VolumeInfo; current: string | undefined }) {
  return (
    <div className="flex h-10 shrink-0 items-center gap-4 border-b bg-subtle pr-4 pl-1.5">
      <nav aria-label="Volume" className="flex">
        {TABS.map(({ tab, label, icon: Icon, href }) => (
          <Link key={tab} href={href(volume)} aria-current={tab === current ? "page" : undefined} className={TAB_CLASS}>
            <Icon />
            {label}
          </Link>
        ))}
      </nav>
      <div className="ml-auto flex items-center gap-4 text-muted text-xs tabular-nums max-sm:hidden">
        <span>{formatCount(volume.fileCount, "file")}</span>
        <VolumeSize volume={volume} className="items-center gap-2" />
      </div>
    </div>
  );
}
