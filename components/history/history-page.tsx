"use client";

import { useQuery } from "@tanstack/react-query";
import { X } from "lucide-react";
import { Link, useNavigate } from "@/components/api/navigation.tsx";
import { urls } from "@/components/api/urls.ts";
import { usageQuery, useVolume, volumeName } from "@/components/api/volumes.ts";
import { IconButton } from "@/components/ui/button.tsx";
import { PageTitle } from "@/components/ui/page.tsx";
import { Segmented } from "@/components/ui/segmented.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { formatBytes, formatCount } from "@/lib/core/format.ts";
import { Commits } from "./commits.tsx";
import { DeletedList } from "./deleted-list.tsx";
import { useHistoryView } from "./history-view.ts";

const LISTS = [
  { value: "commits", label: "Commits" },
  { value: "deleted", label: "Recently deleted" },
] as const;

export function HistoryPage() {
  const volume = useVolume();
  const { show, path } = useHistoryView();
  const navigate = useNavigate();
  return (
    <>
      <PageTitle parts={[path, show ? "Recently deleted" : "History", volumeName(volume)]} />
      <div className="flex min-h-12 shrink-0 flex-wrap items-center gap-x-3 gap-y-2 border-b px-4 py-2">
        <Segmented
          label="List"
          options={LISTS}
          value={show ?? "commits"}
          onChange={(list) => navigate(urls.history(volume, { show: list === "deleted" ? list : undefined }))}
        />
        {path && !show && (
          <p className="flex h-8 min-w-0 items-center gap-1 rounded-md bg-accent-soft pr-0.5 pl-2.5 text-accent">
            <span className="truncate">
              Versions of <VisibleName name={path} className="font-medium" />
            </span>
            <IconButton icon={X} size="sm" label="Show all commits" onClick={() => navigate(urls.history(volume))} />
          </p>
        )}
        <HistoryCost />
      </div>
      {show ? <DeletedList /> : <Commits key={path} />}
    </>
  );
}

function HistoryCost() {
  const volume = useVolume();
  const { data: usage } = useQuery(usageQuery(volume.id));
  return (
    <p className="text-muted text-xs tabular-nums max-md:w-full md:ml-auto">
      {usage && (
        <span data-tooltip="Stored bytes that no current file needs. They do not count toward the quota.">
          History takes <span className="font-medium text-fg">{formatBytes(usage.historyBytes)}</span>
          {" · "}
        </span>
      )}
      <Link href={urls.volumeSettings(volume)} className="link">
        {volume.retentionDays === 0 ? "Not kept" : `Kept for ${formatCount(volume.retentionDays, "day")}`}
      </Link>
    </p>
  );
}
