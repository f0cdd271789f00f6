"use client";

import { useQuery } from "@tanstack/react-query";
import { usePathname } from "next/navigation";
import { type ReactNode, useEffect } from "react";
import { currentHref, useNavigate } from "@/components/api/navigation.tsx";
import { sessionQuery } from "@/components/api/session.ts";
import { urls } from "@/components/api/urls.ts";
import { PageTitle } from "@/components/ui/page.tsx";
import { DialogHost } from "@/components/ui/show-dialog.tsx";
import { Spinner } from "@/components/ui/skeleton.tsx";
import { ErrorState } from "@/components/ui/states.tsx";
import { hasCode } from "@/lib/core/errors.ts";
import { Background } from "./background.tsx";
import { Header } from "./header.tsx";

/** What surrounds every page but the sign-in page. A page fills a column as high as the window, and scrolls itself. */
export function Frame({ children }: { children: ReactNode }) {
  return usePathname() === urls.login() ? children : <SignedIn>{children}</SignedIn>;
}

function SignedIn({ children }: { children: ReactNode }) {
  const { data: session, error, refetch } = useQuery(sessionQuery);
  const navigate = useNavigate();
  const signedOut = !session && hasCode(error, "Unauthenticated");
  useEffect(() => {
    if (signedOut) navigate(urls.login(currentHref()), { replace: true });
  }, [signedOut, navigate]);

  if (!session) {
    return (
      <main className="flex h-dvh flex-col">
        <PageTitle parts={[]} />
        <h1 className="sr-only">Tome</h1>
        {error && !signedOut ? (
          <ErrorState title="Tome is not answering" error={error} onRetry={refetch} />
        ) : (
          <Spinner className="flex-1" />
        )}
      </main>
    );
  }
  return (
    <div className="flex h-dvh flex-col">
      <Header />
      <main id="main" tabIndex={-1} className="flex min-h-0 flex-1 flex-col outline-none">
        {children}
      </main>
      <DialogHost />
      <Background />
    </div>
  );
}
