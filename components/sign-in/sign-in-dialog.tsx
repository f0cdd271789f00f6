import { useQuery } from "@tanstack/react-query";
import { Dialog } from "radix-ui";
import { useCallback, useEffect } from "react";
import { api } from "@/components/api/client.ts";
import { keys } from "@/components/api/keys.ts";
import { queryClient } from "@/components/api/query-client.ts";
import { Modal } from "@/components/ui/dialog.tsx";
import { SECOND } from "@/lib/core/time.ts";
import type { SessionInfo } from "@/lib/core/wire/session.ts";
import { SignInMethods } from "./sign-in-methods.tsx";

/** It cannot be dismissed: nothing behind it works until the user signs in. */
export default function SignInDialog({ onSignedIn }: { onSignedIn: () => void }) {
  const finish = useCallback(
    (session: SessionInfo) => {
      queryClient.setQueryData(keys.session, session);
      onSignedIn();
      void queryClient.invalidateQueries();
    },
    [onSignedIn],
  );
  // Signing in from another tab, by a link or by single sign-on, renews the same cookie.
  const { data: renewed } = useQuery({
    queryKey: ["renewed-session"],
    queryFn: () => api.session({ retries: 0 }).catch(() => null),
    refetchInterval: 5 * SECOND,
    staleTime: 0,
    gcTime: 0,
  });
  useEffect(() => {
    if (renewed) finish(renewed);
  }, [renewed, finish]);

  return (
    <Modal onClose={() => {}}>
      <div className="p-5">
        <Dialog.Title className="font-semibold text-base">Sign in again</Dialog.Title>
        <p className="mt-1 mb-4 text-muted">
          Your sign-in has ended. Sign in here or in another tab, and this page goes on where it stopped.
        </p>
        <SignInMethods onSignedIn={finish} />
      </div>
    </Modal>
  );
}
