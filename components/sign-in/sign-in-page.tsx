"use client";

import { useEffect, useEffectEvent, useState } from "react";
import { api } from "@/components/api/client.ts";
import { keys } from "@/components/api/keys.ts";
import { useNavigate } from "@/components/api/navigation.tsx";
import { queryClient } from "@/components/api/query-client.ts";
import { returnAddress } from "@/components/api/urls.ts";
import { Logo } from "@/components/frame/logo.tsx";
import { PageTitle } from "@/components/ui/page.tsx";
import { Spinner } from "@/components/ui/skeleton.tsx";
import { ErrorNotice } from "@/components/ui/states.tsx";
import { hasCode } from "@/lib/core/errors.ts";
import type { SessionInfo, SignOnFailure } from "@/lib/core/wire/session.ts";
import { SignInMethods } from "./sign-in-methods.tsx";

const SIGN_ON_FAILURES: Record<SignOnFailure, string> = {
  unreachable: "The sign-on provider is not answering. Try again shortly, or use a token.",
  expired: "That attempt took too long, or began in another browser. Try again.",
  denied: "The sign-in was cancelled, or the provider refused it.",
  failed: "Single sign-on failed. The server's log has the cause.",
  "no-role": "Your account has no access to this server. Ask an admin to give you a role.",
};

const parameter = (name: string) => new URLSearchParams(location.search).get(name);

function signOnFailure(): string | undefined {
  return Object.entries(SIGN_ON_FAILURES).find(([failure]) => failure === parameter("error"))?.[1];
}

/** Takes a one-time link's secret out of the address, so that it stays out of the browser's history. */
function takeLinkSecret(): string | null {
  const secret = new URLSearchParams(location.hash.slice(1)).get("token");
  if (secret) history.replaceState(history.state, "", location.pathname + location.search);
  return secret;
}

export function SignInPage() {
  const navigate = useNavigate();
  const [form, setForm] = useState<{ error?: unknown }>();

  const enter = (session: SessionInfo) => {
    queryClient.clear();
    queryClient.setQueryData(keys.session, session);
    navigate(returnAddress(parameter("next")), { replace: true });
  };

  const arrive = useEffectEvent(async () => {
    const secret = takeLinkSecret();
    let error: unknown = signOnFailure();
    try {
      if (secret) return enter(await api.signIn(secret));
    } catch (refusal) {
      error = hasCode(refusal, "Unauthenticated") ? "This sign-in link was used already, or has expired." : refusal;
    }
    // A used link still leads on, in the browser that used it.
    await api.session({ retries: 0 }).then(enter, () => setForm({ error }));
  });
  useEffect(() => {
    void arrive();
    // A link pasted over this page's address changes only the hash, which loads nothing.
    addEventListener("hashchange", arrive);
    return () => removeEventListener("hashchange", arrive);
  }, []);

  return (
    <main className="flex min-h-dvh flex-col items-center bg-subtle px-4 pt-[16dvh] pb-8">
      <PageTitle parts={["Sign in"]} />
      <Logo className="size-10" />
      <h1 className="mt-4 mb-6 font-semibold text-xl tracking-tight">Sign in to Tome</h1>
      {form ? (
        <div className="w-full max-w-sm">
          <div className="flex flex-col gap-4 rounded-xl border bg-surface p-5 shadow-control">
            <ErrorNotice error={form.error} />
            <SignInMethods onSignedIn={enter} next={returnAddress(parameter("next"))} />
          </div>
          <p className="mt-5 px-5 text-balance text-center text-muted text-xs leading-5 [&_code]:whitespace-nowrap [&_code]:text-fg">
            No token? <code>tome dashboard</code> opens a signed-in page, and on the server{" "}
            <code>tome admin token</code> makes a new one.
          </p>
        </div>
      ) : (
        <Spinner label="Signing in" />
      )}
    </main>
  );
}
