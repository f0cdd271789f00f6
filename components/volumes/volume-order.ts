import { foldForSearch } from "@/lib/core/paths.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

const collator = new Intl.Collator("en", { numeric: true });

const COMPARE = {
  name: (left, right) => collator.compare(left.name ?? "", right.name ?? ""),
  size: (left, right) => left.usedBytes - right.usedBytes,
  files: (left, right) => left.fileCount - right.fileCount,
  changed: (left, right) => Date.parse(left.updatedAt) - Date.parse(right.updatedAt),
  creator: (left, right) => collator.compare(left.createdBy, right.createdBy),
} satisfies Record<string, (left: VolumeInfo, right: VolumeInfo) => number>;

export type VolumeSort = keyof typeof COMPARE;

export type VolumesView = {
  search?: string | undefined;
  sort?: VolumeSort | undefined;
  order?: "asc" | "desc" | undefined;
};

export function parseVolumesView(query: Pick<URLSearchParams, "get">): VolumesView {
  const sort = query.get("sort") ?? "";
  return {
    search: query.get("search") ?? undefined,
    sort: Object.hasOwn(COMPARE, sort) ? (sort as VolumeSort) : undefined,
    order: query.get("order") === "desc" ? "desc" : undefined,
  };
}

export function labelTexts(volume: VolumeInfo): string[] {
  return Object.entries(volume.labels).map(([key, value]) => (value === "" ? key : `${key}=${value}`));
}

/** The volumes that have every word of the search, in the view's order. */
export function arrangeVolumes(volumes: VolumeInfo[], { search = "", sort = "name", order }: VolumesView) {
  const words = foldForSearch(search).split(/\s+/);
  const direction = order === "desc" ? -1 : 1;
  return volumes
    .filter((volume) => {
      const text = foldForSearch([volume.name, volume.createdBy, ...labelTexts(volume)].join(" "));
      return volume.id === search.trim() || words.every((word) => text.includes(word));
    })
    .sort((left, right) => direction * COMPARE[sort](left, right) || COMPARE.name(left, right));
}
