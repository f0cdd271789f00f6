import { useQueries } from "@tanstack/react-query";
import { api } from "@/components/api/client.ts";
import { keys } from "@/components/api/keys.ts";
import { volumeName } from "@/components/api/volumes.ts";
import { hasCode } from "@/lib/core/errors.ts";
import { formatNumber } from "@/lib/core/format.ts";
import type { SessionInfo } from "@/lib/core/wire/session.ts";

const NAMES_SHOWN = 3;

/** What a token or a sign-in reaches, with its volumes by their present names. */
export function Scope({ environment, volumes }: Pick<SessionInfo, "environment" | "volumes">) {
  const names = useQueries({
    queries: (volumes ?? []).slice(0, NAMES_SHOWN).map((id) => ({
      queryKey: keys.access("volume", id),
      queryFn: () => api.volume(id).info(),
    })),
  }).map(({ data, error }) => (data ? volumeName(data) : hasCode(error, "VolumeNotFound") ? "a deleted volume" : "…"));
  if (!volumes) return environment ? `All of ${environment}` : "All volumes";
  const more = volumes.length - names.length;
  return `${names.join(", ")}${more > 0 ? ` and ${formatNumber(more)} more` : ""}${environment ? ` in ${environment}` : ""}`;
}
