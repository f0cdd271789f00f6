"use client";

import { Compass } from "lucide-react";
import { Link } from "@/components/api/navigation.tsx";
import { urls } from "@/components/api/urls.ts";
import { Button, buttonClass } from "@/components/ui/button.tsx";
import { PageTitle } from "@/components/ui/page.tsx";
import { EmptyState, ErrorState } from "@/components/ui/states.tsx";

export function NotFoundPage() {
  const home = (
    <Link href={urls.home()} className={buttonClass()}>
      See all volumes
    </Link>
  );
  return (
    <>
      <PageTitle parts={["No such page"]} />
      <h1 className="sr-only">No such page</h1>
      <EmptyState icon={Compass} title="No such page" actions={home}>
        Nothing is at this address. Check it for a typing mistake.
      </EmptyState>
    </>
  );
}

export function CrashPage({ error }: { error: Error }) {
  const reload = <Button onClick={() => location.reload()}>Reload the page</Button>;
  return (
    <>
      <PageTitle parts={["Error"]} />
      <h1 className="sr-only">Error</h1>
      <ErrorState title="This page stopped working" error={error} actions={reload} />
    </>
  );
}
