import { useSearchParams } from "next/navigation";
import { urls } from "@/components/api/urls.ts";
import { useVolume } from "@/components/api/volumes.ts";

/** What the history page shows; all of it is in the address. */
export type HistoryView = {
  show?: "deleted" | undefined;
  /** Only the commits that changed this path. */
  path?: string | undefined;
  commit?: number | undefined;
  /** Compare the commit with the head instead of the one before it. */
  compare?: "head" | undefined;
};

export function useHistoryView() {
  const volume = useVolume();
  const query = useSearchParams();
  const commit = query.get("commit") ?? "";
  const view: HistoryView = {
    show: query.get("show") === "deleted" ? "deleted" : undefined,
    path: query.get("path") || undefined,
    commit: /^[1-9]\d{0,14}$/.test(commit) ? Number(commit) : undefined,
    compare: query.get("compare") === "head" ? "head" : undefined,
  };
  return { ...view, hrefWith: (changes: HistoryView) => urls.history(volume, { ...view, ...changes }) };
}
