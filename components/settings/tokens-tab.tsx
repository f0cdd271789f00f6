import { useQuery } from "@tanstack/react-query";
import { KeyRound, Plus } from "lucide-react";
import { useSession } from "@/components/api/session.ts";
import { Badge } from "@/components/ui/badge.tsx";
import { Button } from "@/components/ui/button.tsx";
import { EmptyState } from "@/components/ui/states.tsx";
import { Time } from "@/components/ui/time.tsx";
import type { TokenInfo } from "@/lib/core/wire/tokens.ts";
import { type Column, ListPanel } from "./list-panel.tsx";
import { askNewToken } from "./new-token.tsx";
import { tokensQuery } from "./queries.ts";
import { askRevoke } from "./revoke-token.tsx";
import { roleLabel } from "./role-field.tsx";
import { Scope } from "./scope.tsx";

function columnsFor(tokens: TokenInfo[], shared: boolean): (Column<TokenInfo> | false)[] {
  const names = new Map(tokens.map(({ id, name }) => [id, name]));
  return [
    {
      title: "Name",
      cell: ({ name, current, parent, owner, ...token }) => (
        <>
          <div className="flex flex-wrap items-center gap-x-2">
            <bdi className="font-medium">{name}</bdi>
            {current && <Badge tone="accent">this sign-in</Badge>}
          </div>
          {shared && <p className="text-muted text-xs md:hidden">{owner}</p>}
          <p className="text-muted text-xs sm:hidden">
            {roleLabel(token.role)} · <Scope {...token} />
            {token.expiresAt && (
              <span className="block">
                expires <Time value={token.expiresAt} />
              </span>
            )}
          </p>
          {parent && names.has(parent) && <p className="text-muted text-xs">made with {names.get(parent)}</p>}
        </>
      ),
    },
    shared && { title: "Owner", className: "text-muted max-md:hidden", cell: ({ owner }) => owner },
    { title: "Role", className: "w-24 max-sm:hidden", cell: ({ role }) => roleLabel(role) },
    { title: "Scope", className: "text-muted max-sm:hidden", cell: (token) => <Scope {...token} /> },
    {
      title: "Expires",
      className: "w-32 text-muted max-sm:hidden",
      cell: ({ expiresAt }) => (expiresAt ? <Time value={expiresAt} /> : "Never"),
    },
    {
      title: "Last used",
      className: "w-34 text-muted max-lg:hidden",
      cell: ({ usedAt }) => (usedAt ? <Time value={usedAt} /> : "Never"),
    },
    {
      title: "Actions",
      untitled: true,
      className: "w-20",
      cell: (token) => (
        <Button variant="ghost" size="sm" aria-label={`Revoke ${token.name}`} onClick={() => askRevoke(token, tokens)}>
          Revoke
        </Button>
      ),
    },
  ];
}

export function TokensTab() {
  const session = useSession();
  const query = useQuery(tokensQuery);
  const tokens = query.data ?? [];
  const shared = tokens.some(({ owner }) => owner !== session.name);
  return (
    <ListPanel
      title="Tokens"
      description={`A token lets a job or a script act as its owner.${shared ? " As an admin, you see everyone's." : ""}`}
      controls={
        <Button variant="primary" icon={Plus} onClick={askNewToken}>
          New token
        </Button>
      }
      query={query}
      items={query.data}
      columns={columnsFor(tokens, shared)}
      empty={
        <EmptyState icon={KeyRound} title="No tokens yet">
          Make one for each job, with only the role and the volumes that it needs.
        </EmptyState>
      }
    />
  );
}
