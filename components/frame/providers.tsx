"use client";

import { QueryClientProvider } from "@tanstack/react-query";
import { ThemeProvider } from "next-themes";
import { lazy, type ReactNode, Suspense } from "react";
import { queryClient } from "@/components/api/query-client.ts";
import { lapsedSignIn } from "@/components/api/sign-in-again.ts";
import { loadedOverlays } from "@/components/ui/load-overlays.ts";

const SignInDialog = lazy(() => import("@/components/sign-in/sign-in-dialog.tsx"));

export function Providers({ nonce, children }: { nonce: string | undefined; children: ReactNode }) {
  const resume = lapsedSignIn.useValue();
  const Overlays = loadedOverlays.useValue();
  return (
    <ThemeProvider attribute="class" nonce={nonce} disableTransitionOnChange>
      <QueryClientProvider client={queryClient}>
        {children}
        <Suspense>{resume && <SignInDialog onSignedIn={resume} />}</Suspense>
        {Overlays && <Overlays />}
      </QueryClientProvider>
    </ThemeProvider>
  );
}
