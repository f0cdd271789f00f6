import { queryOptions, useQuery } from "@tanstack/react-query";
import { type Role, roleAllows } from "@/lib/core/roles.ts";
import type { SessionInfo } from "@/lib/core/wire/session.ts";
import { api } from "./client.ts";
import { keys } from "./keys.ts";

export const sessionQuery = queryOptions({
  queryKey: keys.session,
  queryFn: ({ signal }) => api.session({ signal }),
});

export const signInMethodsQuery = queryOptions({
  queryKey: keys.access("methods"),
  queryFn: ({ signal }) => api.access.signInMethods({ signal }),
});

/** Who is signed in. The frame shows a page only once this is known. */
export function useSession(): SessionInfo {
  const { data } = useQuery({ ...sessionQuery, refetchOnMount: false });
  if (!data) throw new Error("useSession was called outside the signed-in frame.");
  return data;
}

/** Whether to offer what needs this role. The server decides whether it is allowed. */
export function useCan(role: Role): boolean {
  return roleAllows(useSession().role, role);
}

/** A token that is limited to volumes may not, since a name that is taken would give another volume away. */
export function useCanRenameVolumes(): boolean {
  const { role, volumes } = useSession();
  return role === "admin" && volumes === null;
}
