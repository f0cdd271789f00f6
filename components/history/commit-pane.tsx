import { useQuery } from "@tanstack/react-query";
import { ArrowLeft } from "lucide-react";
import { useEffect, useRef } from "react";
import { Link, useNavigate } from "@/components/api/navigation.tsx";
import { useVolume } from "@/components/api/volumes.ts";
import { Badge } from "@/components/ui/badge.tsx";
import { buttonClass } from "@/components/ui/button.tsx";
import { Segmented } from "@/components/ui/segmented.tsx";
import { SkeletonRows } from "@/components/ui/skeleton.tsx";
import { ErrorState } from "@/components/ui/states.tsx";
import { formatTime } from "@/components/ui/time.tsx";
import { formatBytes, formatCount } from "@/lib/core/format.ts";
import type { CommitInfo } from "@/lib/core/wire/history.ts";
import { ActionList } from "./action-list.tsx";
import { ChangeList } from "./change-list.tsx";
import { CommitButtons } from "./commit-buttons.tsx";
import { useHistoryView } from "./history-view.ts";
import { commitQuery } from "./queries.ts";
import { summarize } from "./summary.ts";

const COMPARISONS = [
  { value: "parent", label: "In this commit" },
  { value: "head", label: "Since this commit" },
] as const;

/** `listed` is the commit if the list has it; a link may name one that is further down. */
export function CommitPane({ number, listed }: { number: number; listed: CommitInfo | undefined }) {
  const volume = useVolume();
  const { commit: chosen, hrefWith } = useHistoryView();
  const { data, error, refetch } = useQuery({ ...commitQuery(volume.id, number), enabled: !listed });
  const info = listed ?? data;
  const back = useRef<HTMLAnchorElement>(null);
  // It shows only in a narrow window, where the link that was followed has just been hidden.
  useEffect(() => {
    if (chosen) back.current?.focus();
  }, [chosen]);
  return (
    <div className="relative flex min-h-0 flex-1 flex-col overflow-y-auto">
      <div className="px-2 pt-2 md:hidden">
        <Link
          ref={back}
          href={hrefWith({ commit: undefined })}
          className={buttonClass({ variant: "ghost", size: "sm" })}
        >
          <ArrowLeft />
          All commits
        </Link>
      </div>
      {info ? (
        <Commit info={info} />
      ) : error ? (
        <ErrorState title={`Commit ${number} cannot be shown`} error={error} onRetry={refetch} />
      ) : (
        <SkeletonRows />
      )}
    </div>
  );
}

function Commit({ info }: { info: CommitInfo }) {
  const { commit, createdBy, createdAt, fileCount, usedBytes, actions, actionCount } = info;
  const { head } = useVolume();
  const { path, compare, hrefWith } = useHistoryView();
  const navigate = useNavigate();
  const isHead = commit >= head;
  const sinceThen = compare && !isHead;
  // A diff shows a renamed folder as everything in it deleted and added again.
  const onlyMoves =
    !path && actions.length === actionCount && actionCount > 0 && actions.every(({ action }) => action === "moved");
  return (
    <div className="flex flex-col gap-4 px-4 pt-2 pb-8 md:px-6 md:pt-5">
      <div className="flex flex-wrap items-start gap-x-6 gap-y-3">
        <div className="min-w-0 flex-1 basis-72">
          <h2 className="wrap-anywhere font-semibold text-base">{summarize(info)}</h2>
          <p className="mt-1 text-muted tabular-nums">
            {isHead && (
              <Badge tone="accent" className="mr-2 align-top">
                Head
              </Badge>
            )}
            Commit {commit} by <bdi className="text-fg">{createdBy}</bdi> · {formatTime(createdAt)}
          </p>
        </div>
        <CommitButtons info={info} />
      </div>
      <div className="flex flex-wrap items-center justify-between gap-2">
        {!isHead && (
          <Segmented
            label="Changes"
            size="sm"
            options={COMPARISONS}
            value={compare ?? "parent"}
            onChange={(value) =>
              navigate(hrefWith({ commit, compare: value === "head" ? value : undefined }), { replace: true })
            }
          />
        )}
        <p className="text-muted text-xs tabular-nums">
          The volume {isHead ? "holds" : "then held"} {formatCount(fileCount, "file")}, {formatBytes(usedBytes)}
        </p>
      </div>
      {sinceThen ? (
        <ChangeList key="since" comparison={{ from: commit, to: head, path }} info={info} />
      ) : onlyMoves ? (
        <ActionList info={info} />
      ) : (
        <ChangeList comparison={{ from: commit - 1, to: commit, path }} info={info} />
      )}
    </div>
  );
}
