"use client";

import { useQuery } from "@tanstack/react-query";
import { useEffect } from "react";
import { useNavigate } from "@/components/api/navigation.tsx";
import { useSession } from "@/components/api/session.ts";
import { urls } from "@/components/api/urls.ts";
import { environmentsQuery, useVolume } from "@/components/api/volumes.ts";
import { PageTitle } from "@/components/ui/page.tsx";
import { Spinner } from "@/components/ui/skeleton.tsx";
import { DEFAULT_ENVIRONMENT } from "@/lib/core/names.ts";
import { lastEnvironment } from "./last-environment.ts";

function Redirect({ href }: { href: string | undefined }) {
  const navigate = useNavigate();
  useEffect(() => {
    if (href) navigate(href, { replace: true });
  }, [href, navigate]);
  return (
    <>
      <PageTitle parts={[]} />
      <Spinner className="flex-1" />
    </>
  );
}

/** Leads to the environment that was open last, or else to one that has something to show. */
export function StartPage() {
  const session = useSession();
  const { data: environments = [], isPending } = useQuery(environmentsQuery);
  const filled = environments.filter(({ volumeCount }) => volumeCount > 0).map(({ name }) => name);
  const wanted = [lastEnvironment.get(), DEFAULT_ENVIRONMENT, ...filled].find((name) => name && filled.includes(name));
  return <Redirect href={isPending ? undefined : urls.volumes(session.environment ?? wanted ?? DEFAULT_ENVIRONMENT)} />;
}

export function VolumeStartPage() {
  return <Redirect href={urls.files(useVolume())} />;
}
