import { MutationCache, QueryCache, QueryClient } from "@tanstack/react-query";
import { hasCode } from "@/lib/core/errors.ts";
import { SECOND } from "@/lib/core/time.ts";
import { keys } from "./keys.ts";
import { signInAgain } from "./sign-in-again.ts";

function onError(error: unknown) {
  // Without a session the frame goes to the sign-in page instead: there is nothing on this one to keep.
  if (hasCode(error, "Unauthenticated") && queryClient.getQueryData(keys.session)) void signInAgain();
}

/** Queries run only in the browser, so the server never puts one person's data in this. */
export const queryClient: QueryClient = new QueryClient({
  queryCache: new QueryCache({ onError }),
  mutationCache: new MutationCache({ onError }),
  defaultOptions: {
    // The API client does the retrying, and a server on this machine answers while the browser is "offline".
    queries: { retry: false, networkMode: "always", staleTime: 30 * SECOND },
    mutations: { networkMode: "always" },
  },
});

queryClient.setQueryDefaults(["fixed"], { staleTime: "static", gcTime: 60 * SECOND });

/** Fetches again what the page shows of a volume. Call it after a change, which is sooner than its event. */
export async function refreshVolume(id: string): Promise<void> {
  // Nothing waits for the usage, which is slow to count.
  void queryClient.invalidateQueries({ queryKey: keys.usage(id) });
  await Promise.all([keys.volume(id), keys.volumes()].map((queryKey) => queryClient.invalidateQueries({ queryKey })));
}
