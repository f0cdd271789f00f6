import { keepPreviousData, useInfiniteQuery } from "@tanstack/react-query";
import { ScrollText } from "lucide-react";
import { useSearchParams } from "next/navigation";
import { useNavigate } from "@/components/api/navigation.tsx";
import { urls } from "@/components/api/urls.ts";
import { AddressSearch } from "@/components/ui/address-search.tsx";
import { Select } from "@/components/ui/input.tsx";
import { LoadMore } from "@/components/ui/load-more.tsx";
import { EmptyState } from "@/components/ui/states.tsx";
import { Time } from "@/components/ui/time.tsx";
import { AUDIT_ACTIONS, describeDetail, describeTarget } from "@/lib/core/audit.ts";
import type { AuditEvent } from "@/lib/core/wire/audit.ts";
import { type Column, ListPanel } from "./list-panel.tsx";
import { auditQuery } from "./queries.ts";

const KINDS = { volume: "Volumes", token: "Tokens", session: "Sign-ins", person: "People", defaults: "Defaults" };

const actorOf = ({ actor }: AuditEvent) => <bdi>{actor ?? "Unknown"}</bdi>;

function What({ event }: { event: AuditEvent }) {
  const detail = describeDetail(event);
  return (
    <>
      <span className={event.action === "session.refused" ? "text-danger" : undefined}>
        {AUDIT_ACTIONS[event.action]}
      </span>{" "}
      <bdi className="font-medium">{describeTarget(event)}</bdi>
      {detail && <span className="text-muted"> · {detail}</span>}
      <p className="text-muted text-xs sm:hidden">
        {actorOf(event)} · <Time value={event.createdAt} />
      </p>
    </>
  );
}

const COLUMNS: Column<AuditEvent>[] = [
  { title: "What", cell: (event) => <What event={event} /> },
  {
    title: "Who",
    className: "w-1/4 max-sm:hidden",
    cell: (event) => (
      <>
        {actorOf(event)}
        {event.token && <p className="text-muted text-xs">with {event.token}</p>}
      </>
    ),
  },
  { title: "From", className: "w-36 text-muted max-lg:hidden", cell: ({ address }) => address },
  { title: "When", className: "w-34 text-muted max-sm:hidden", cell: ({ createdAt }) => <Time value={createdAt} /> },
];

export function AuditTab() {
  const address = useSearchParams();
  const navigate = useNavigate();
  const action = Object.keys(KINDS).find((kind) => kind === address.get("action"));
  const filter = { action, search: address.get("search") || undefined };
  const query = useInfiniteQuery({ ...auditQuery(filter), placeholderData: keepPreviousData });
  const show = (changes: Partial<typeof filter>) =>
    navigate(urls.settings({ tab: "audit", ...filter, ...changes }), { replace: true });
  return (
    <ListPanel
      title="Audit log"
      description="Who did what, newest first. Changes to files are in each volume's history."
      controls={
        <>
          <AddressSearch
            label="Search the log"
            className="max-sm:flex-1 sm:w-56"
            value={filter.search ?? ""}
            onSearch={(search) => show({ search })}
          />
          <Select aria-label="Kind" value={action ?? ""} onChange={(event) => show({ action: event.target.value })}>
            <option value="">Everything</option>
            {Object.entries(KINDS).map(([kind, label]) => (
              <option key={kind} value={kind}>
                {label}
              </option>
            ))}
          </Select>
        </>
      }
      query={query}
      items={query.data?.pages.flatMap(({ items }) => items)}
      columns={COLUMNS}
      empty={
        <EmptyState icon={ScrollText} title="No events found">
          The search looks at the names of people, tokens and volumes, and at addresses.
        </EmptyState>
      }
    >
      <LoadMore query={query}>Show older events</LoadMore>
    </ListPanel>
  );
}
