"use client";

import { useMutation } from "@tanstack/react-query";
import { CircleCheck, CircleX, SquareTerminal } from "lucide-react";
import { useSearchParams } from "next/navigation";
import { api } from "@/components/api/client.ts";
import { useSession } from "@/components/api/session.ts";
import { roleLabel } from "@/components/settings/role-field.tsx";
import { Scope } from "@/components/settings/scope.tsx";
import { Button } from "@/components/ui/button.tsx";
import { Page, PageTitle } from "@/components/ui/page.tsx";
import { PropertyList } from "@/components/ui/property-list.tsx";
import { EmptyState, ErrorNotice, Notice } from "@/components/ui/states.tsx";

const CODE = /^([A-Z\d]{4}-){2}[A-Z\d]{4}$/;

/** Where `tome login` sends a person, to let that terminal act as them. */
export function AuthorizePage() {
  const code = useSearchParams().get("code")?.toUpperCase() ?? "";
  return (
    <Page width="narrow">
      <PageTitle parts={["Sign in the CLI"]} />
      <h1 className="mt-[6dvh] text-center font-semibold text-xl tracking-tight">Sign in the CLI</h1>
      {CODE.test(code) ? (
        <Approval key={code} code={code} />
      ) : (
        <EmptyState icon={SquareTerminal} title="This link is not whole">
          Copy all of the link that <code>tome login</code> printed, with the code at its end.
        </EmptyState>
      )}
    </Page>
  );
}

function Approval({ code }: { code: string }) {
  const session = useSession();
  const answer = useMutation({ mutationFn: (approve: boolean) => api.access.answerLogin(code, approve) });
  const busy = (approve: boolean) => answer.isPending && answer.variables === approve;
  if (answer.isSuccess) {
    return (
      <div role="status">
        {answer.variables ? (
          <EmptyState icon={CircleCheck} title="Approved">
            Go back to your terminal. Its token appears in Settings, where you can revoke it.
          </EmptyState>
        ) : (
          <EmptyState icon={CircleX} title="Refused">
            The terminal was not signed in. You can close this page.
          </EmptyState>
        )}
      </div>
    );
  }
  return (
    <div className="mx-auto mt-6 flex max-w-sm flex-col gap-4 rounded-xl border bg-surface p-5 shadow-control">
      <p className="text-muted">Check that your terminal shows this code.</p>
      <code className="rounded-md border bg-subtle py-3 text-center font-medium text-xl tracking-wider">{code}</code>
      <PropertyList
        properties={{ "Acts as": session.name, Role: roleLabel(session.role), Scope: <Scope {...session} /> }}
      />
      <Notice tone="warning">
        Approve only if you have just run <code className="whitespace-nowrap text-xs">tome login</code> yourself. If
        someone sent you this link, they would get your access.
      </Notice>
      <ErrorNotice error={answer.error} />
      <div className="grid grid-cols-2 gap-2">
        <Button busy={busy(false)} onClick={() => answer.mutate(false)}>
          Refuse
        </Button>
        <Button variant="primary" busy={busy(true)} onClick={() => answer.mutate(true)}>
          Approve
        </Button>
      </div>
    </div>
  );
}
