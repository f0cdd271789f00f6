import { infiniteQueryOptions, queryOptions } from "@tanstack/react-query";
import { api } from "@/components/api/client.ts";
import { keys } from "@/components/api/keys.ts";
import { paged } from "@/components/api/paged.ts";
import { queryClient } from "@/components/api/query-client.ts";
import { allItems } from "@/lib/client/pages.ts";
import { collect } from "@/lib/core/collections.ts";
import type { AuditQuery } from "@/lib/core/wire/audit.ts";

const AUDIT_PAGE = 100;

// No event tells of these changes, so each is read afresh whenever it is shown.
const FRESH = { staleTime: 0 };

export const tokensQuery = queryOptions({
  ...FRESH,
  queryKey: keys.access("tokens"),
  queryFn: ({ signal }) => collect(allItems((cursor) => api.access.tokens({ cursor }, { signal }))),
});

export const peopleQuery = queryOptions({
  ...FRESH,
  queryKey: keys.access("people"),
  queryFn: ({ signal }) => collect(allItems((cursor) => api.access.people({ cursor }, { signal }))),
});

export const defaultsQuery = queryOptions({
  ...FRESH,
  queryKey: keys.access("defaults"),
  queryFn: ({ signal }) => api.access.defaults({ signal }),
});

export const auditQuery = (filter: AuditQuery) =>
  infiniteQueryOptions({
    ...FRESH,
    queryKey: keys.access("audit", filter),
    queryFn: ({ pageParam, signal }) =>
      api.access.audit({ ...filter, cursor: pageParam, limit: AUDIT_PAGE }, { signal }),
    ...paged,
  });

/** The session too, since people can change their own role or revoke the token that they came in by. */
export async function refreshAccess(): Promise<void> {
  await Promise.all([keys.access(), keys.session].map((queryKey) => queryClient.invalidateQueries({ queryKey })));
}
