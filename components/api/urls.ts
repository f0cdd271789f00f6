import { splitPath } from "@/lib/core/paths.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

type VolumeRef = Pick<VolumeInfo, "id" | "name" | "environment">;
type Query = Record<string, string | number | undefined>;

/** How the file page shows its path. What is absent has its default. */
export type FileView = {
  at?: number | undefined;
  sort?: "name" | "size" | "mtime" | undefined;
  order?: "asc" | "desc" | undefined;
  search?: string | undefined;
  /** Search the whole volume instead of the folder. */
  scope?: "volume" | undefined;
  layout?: "grid" | undefined;
  /** The preview fills the page. */
  preview?: "full" | undefined;
};

function withQuery(path: string, query: Query = {}): string {
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined && value !== "") search.set(name, String(value));
  }
  return search.size > 0 ? `${path}?${search}` : path;
}

const volumeRoot = ({ id, name, environment }: VolumeRef) => `/volumes/${environment}/${name ?? id}`;
const segments = (path: string) => splitPath(path).map((name) => `/${encodeURIComponent(name)}`);

/** The address of every page, without the sub-path: `Link` and `useNavigate` add it. */
export const urls = {
  home: () => "/",
  login: (next?: string) => withQuery("/login", { next: next === "/" ? undefined : next }),
  settings: (query?: Query) => withQuery("/settings", query),
  volumes: (environment: string, query?: Query) => withQuery(`/volumes/${environment}`, query),
  files: (volume: VolumeRef, path = "", view?: FileView) =>
    withQuery(`${volumeRoot(volume)}/files${segments(path).join("")}`, view),
  history: (volume: VolumeRef, query?: Query) => withQuery(`${volumeRoot(volume)}/history`, query),
  volumeSettings: (volume: VolumeRef) => `${volumeRoot(volume)}/settings`,
};

export interface Address {
  environment?: string | undefined;
  volume?: string | undefined;
  tab?: string | undefined;
  path: string;
}

export function decodeLeniently(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    // Typed by hand, as in "100%": it can only mean itself.
    return segment;
  }
}

/** Reads an address from its still-encoded path, decoding each name exactly once. Next's `params` do not promise that. */
export function parseAddress(pathname: string): Address {
  const [root, environment, volume, tab, ...names] = pathname.split("/").filter(Boolean).map(decodeLeniently);
  return root === "volumes" ? { environment, volume, tab, path: names.join("/") } : { path: "" };
}

export function parseFileView(query: Pick<URLSearchParams, "get">): FileView {
  const oneOf = <Value extends string>(name: string, ...values: Value[]) =>
    values.find((value) => value === query.get(name));
  const at = query.get("at") ?? "";
  return {
    at: /^\d{1,15}$/.test(at) ? Number(at) : undefined,
    sort: oneOf("sort", "size", "mtime"),
    order: oneOf("order", "desc"),
    search: query.get("search") || undefined,
    scope: oneOf("scope", "volume"),
    layout: oneOf("layout", "grid"),
    preview: oneOf("preview", "full"),
  };
}

/** Where to go after signing in: `next` if it is a page of this dashboard, else the start. */
export function returnAddress(next: string | null): string {
  const origin = "http://tome.invalid";
  const url = next?.startsWith("/") && URL.canParse(next, origin) ? new URL(next, origin) : undefined;
  if (url?.origin !== origin || /^\/(\/|login\b|api\b)/.test(url.pathname)) return urls.home();
  return url.pathname + url.search;
}
