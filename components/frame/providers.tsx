"use client";

import { QueryClientProvider } from "@tanstack/react-query";
import { ThemeProvider } from "next-themes";
import { lazy, type ReactNode, Suspense } from "react";
import { queryClient } from "@/components/api/query-client.ts";
import { lapsedSignIn } from "@/components/api/sign-in-again.ts";
import { toasterWanted } from "@/components/ui/toast.ts";
import { TooltipLayer } from "@/components/ui/tooltip.tsx";

const Toaster = lazy(() => import("@/components/ui/toaster.tsx"));
const SignInDialog = lazy(() => import("@/components/sign-in/sign-in-dialog.tsx"));

export function Providers({ nonce, children }: { nonce: string | undefined; children: ReactNode }) {
  const resume = lapsedSignIn.useValue();
  const toasts = toasterWanted.useValue();
  return (
    <ThemeProvider attribute="class" nonce={nonce} disableTransitionOnChange>
      <QueryClientProvider client={queryClient}>
        {children}
        <Suspense>{resume && <SignInDialog onSignedIn={resume} />}</Suspense>
        <Suspense>{toasts && <Toaster />}</Suspense>
        <TooltipLayer />
      </QueryClientProvider>
    </ThemeProvider>
  );
}
