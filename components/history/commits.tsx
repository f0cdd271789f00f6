import { useInfiniteQuery } from "@tanstack/react-query";
import clsx from "clsx";
import { History } from "lucide-react";
import { useMemo, useState } from "react";
import { Link } from "@/components/api/navigation.tsx";
import { urls } from "@/components/api/urls.ts";
import { useVolume } from "@/components/api/volumes.ts";
import { buttonClass } from "@/components/ui/button.tsx";
import { LoadMore } from "@/components/ui/load-more.tsx";
import { SkeletonRows } from "@/components/ui/skeleton.tsx";
import { EmptyState, ErrorState } from "@/components/ui/states.tsx";
import { CommitList } from "./commit-list.tsx";
import { CommitPane } from "./commit-pane.tsx";
import { useHistoryView } from "./history-view.ts";
import { commitsQuery } from "./queries.ts";

/** The list of commits beside the chosen one. A narrow window shows one of the two. */
export function Commits() {
  const volume = useVolume();
  const { path, commit: chosen } = useHistoryView();
  const query = useInfiniteQuery(commitsQuery(volume.id, path));
  const commits = useMemo(() => query.data?.pages.flatMap(({ items }) => items), [query.data]);
  // The newest commit at first sight stays open: one that arrives later must not slide under a click on Undo.
  const [first, setFirst] = useState<number>();
  if (first === undefined && commits?.[0]) setFirst(commits[0].commit);
  const shown = chosen ?? first;

  if (!commits) return query.error ? <ErrorState error={query.error} onRetry={query.refetch} /> : <SkeletonRows />;
  if (shown === undefined) {
    const toFiles = (
      <Link href={urls.files(volume)} className={buttonClass()}>
        Go to the files
      </Link>
    );
    return (
      <EmptyState icon={History} title={path ? "No versions of this path" : "No commits yet"} actions={toFiles}>
        {path
          ? "Nothing has been at this path in the history that is kept."
          : "Every upload, edit, move and deletion will be listed here, and can be undone."}
      </EmptyState>
    );
  }
  return (
    <div className="flex min-h-0 flex-1">
      <nav
        aria-label="Commits"
        className={clsx(
          "relative w-full shrink-0 scroll-pt-8 overflow-y-auto md:w-80 md:border-r xl:w-100",
          chosen && "max-md:hidden",
        )}
      >
        <CommitList commits={commits} shown={shown} />
        <LoadMore query={query}>Show older commits</LoadMore>
      </nav>
      <section
        aria-label={`Commit ${shown}`}
        className={clsx("flex min-w-0 flex-1 flex-col", !chosen && "max-md:hidden")}
      >
        <CommitPane key={shown} number={shown} listed={commits.find(({ commit }) => commit === shown)} />
      </section>
    </div>
  );
}
