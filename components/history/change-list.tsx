import { keepPreviousData, useInfiniteQuery } from "@tanstack/react-query";
import { useVolume } from "@/components/api/volumes.ts";
import { LoadMore } from "@/components/ui/load-more.tsx";
import { SkeletonRows } from "@/components/ui/skeleton.tsx";
import { ErrorState, Notice } from "@/components/ui/states.tsx";
import { hasCode } from "@/lib/core/errors.ts";
import type { CommitInfo } from "@/lib/core/wire/history.ts";
import { ActionList } from "./action-list.tsx";
import { ChangeRow } from "./change-row.tsx";
import { type Comparison, diffQuery } from "./queries.ts";

// Up to this many changed files start open.
const FEW = 3;

export function ChangeList({ comparison, info }: { comparison: Comparison; info: CommitInfo }) {
  const volume = useVolume();
  // A comparison with the head changes with every commit, and must not blink each time.
  const query = useInfiniteQuery({ ...diffQuery(volume.id, comparison), placeholderData: keepPreviousData });
  if (hasCode(query.error, "CommitExpired") && comparison.from < info.commit) {
    return (
      <>
        <Notice>The commit before this one is no longer kept, so there is nothing to compare it with.</Notice>
        {!comparison.path && info.actions.length > 0 && <ActionList info={info} />}
      </>
    );
  }
  if (!query.data) return query.error ? <ErrorState error={query.error} onRetry={query.refetch} /> : <SkeletonRows />;

  const changes = query.data.pages.flatMap(({ items }) => items);
  if (changes.length === 0) return <Notice>No differences.</Notice>;
  const { from, to } = query.data.pages[0] ?? comparison;
  const isShort = changes.filter(({ change }) => change === "modified").length <= FEW;
  return (
    <div>
      <ul aria-label="Changes" className="divide-y overflow-hidden rounded-lg border">
        {changes.map((change) => (
          <ChangeRow
            key={change.path}
            change={change}
            from={from}
            to={to}
            startsOpen={change.change === "modified" ? isShort : changes.length <= FEW}
          />
        ))}
      </ul>
      <LoadMore query={query}>Show more changes</LoadMore>
    </div>
  );
}
