import { useInfiniteQuery, useMutation } from "@tanstack/react-query";
import { Check, RotateCcw, Trash2 } from "lucide-react";
import { Link } from "@/components/api/navigation.tsx";
import { useCan } from "@/components/api/session.ts";
import { urls } from "@/components/api/urls.ts";
import { useVolume } from "@/components/api/volumes.ts";
import { Button } from "@/components/ui/button.tsx";
import { FileIcon } from "@/components/ui/file-icon.tsx";
import { LoadMore } from "@/components/ui/load-more.tsx";
import { SkeletonRows } from "@/components/ui/skeleton.tsx";
import { EmptyState, ErrorState } from "@/components/ui/states.tsx";
import { Time } from "@/components/ui/time.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { formatBytes, formatCount } from "@/lib/core/format.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { DeletedEntry } from "@/lib/core/wire/history.ts";
import { restore } from "./actions.ts";
import { deletedQuery } from "./queries.ts";

export function DeletedList() {
  const volume = useVolume();
  const query = useInfiniteQuery(deletedQuery(volume.id));
  const items = query.data?.pages.flatMap((page) => page.items);
  if (!items) return query.error ? <ErrorState error={query.error} onRetry={query.refetch} /> : <SkeletonRows />;
  if (items.length === 0 && !query.hasNextPage) {
    return (
      <EmptyState icon={Trash2} title="Nothing was deleted recently">
        {volume.retentionDays > 0
          ? `Deleted files and folders can be restored from here for ${formatCount(volume.retentionDays, "day")}.`
          : "This volume keeps no history, so what is deleted cannot be restored."}
      </EmptyState>
    );
  }
  return (
    <div className="relative min-h-0 flex-1 scroll-pt-9 overflow-y-auto">
      <table aria-label="Recently deleted" className="w-full border-separate border-spacing-0">
        <thead className="sticky top-0 z-10 bg-subtle text-left text-muted text-xs">
          <tr className="*:h-8 *:whitespace-nowrap *:border-b *:px-4 *:font-medium">
            <th className="w-full">Path</th>
            <th className="text-right max-sm:hidden">Size</th>
            <th className="max-md:hidden">Deleted by</th>
            <th className="max-sm:hidden">Deleted</th>
            <th>
              <span className="sr-only">Restore</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {items.map((item) => (
            <DeletedRow key={`${item.commit}/${item.entry.path}`} {...item} />
          ))}
        </tbody>
      </table>
      <LoadMore query={query}>Show older deletions</LoadMore>
    </div>
  );
}

function DeletedRow({ entry, commit, deletedAt, deletedBy, current }: DeletedEntry & { current: Entry | null }) {
  const volume = useVolume();
  const canWrite = useCan("editor");
  const { path, type, size, fileCount } = entry;
  const restoring = useMutation({ mutationFn: () => restore(volume, [path], commit - 1) });
  // A restored directory has a new etag, so its totals must do.
  const isBack =
    current?.type === type &&
    (type === "directory" ? current.size === size && current.fileCount === fileCount : current.etag === entry.etag);
  return (
    <tr className="*:h-10 *:whitespace-nowrap *:border-b *:px-4 hover:bg-subtle">
      <td className="max-w-0 pr-0!">
        <div className="flex items-center gap-2.5 py-1.5">
          <FileIcon path={path} type={type} />
          <div className="min-w-0">
            <Link href={urls.files(volume, path, { at: commit - 1 })} className="block truncate hover:underline">
              <VisibleName name={path} />
            </Link>
            <p className="truncate text-muted text-xs sm:hidden">
              {formatBytes(size)} · <Time value={deletedAt} />
            </p>
          </div>
        </div>
      </td>
      <td className="text-right text-muted max-sm:hidden">
        {fileCount !== undefined && `${formatCount(fileCount, "file")} · `}
        {formatBytes(size)}
      </td>
      <td className="text-muted max-md:hidden">
        <bdi>{deletedBy}</bdi>
      </td>
      <td className="text-muted max-sm:hidden">
        <Link href={urls.history(volume, { commit })} className="hover:underline">
          <Time value={deletedAt} />
        </Link>
      </td>
      <td className="text-right">
        {(canWrite || isBack) && (
          <Button
            size="sm"
            variant={isBack ? "ghost" : "secondary"}
            icon={isBack ? Check : RotateCcw}
            busy={restoring.isPending}
            // Not `disabled`, which would drop the focus of someone who has just pressed it.
            aria-disabled={isBack}
            className="aria-disabled:pointer-events-none"
            onClick={() => isBack || restoring.mutate()}
          >
            {isBack ? "Restored" : "Restore"}
          </Button>
        )}
      </td>
    </tr>
  );
}
