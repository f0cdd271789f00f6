import { useQuery } from "@tanstack/react-query";
import { ChevronDown, Ellipsis, KeyRound, Plus, Trash2 } from "lucide-react";
import { useSession } from "@/components/api/session.ts";
import { Badge } from "@/components/ui/badge.tsx";
import { Button, IconButton } from "@/components/ui/button.tsx";
import { Menu } from "@/components/ui/menu.tsx";
import { Time } from "@/components/ui/time.tsx";
import { ROLES } from "@/lib/core/roles.ts";
import type { PersonChanges, PersonInfo } from "@/lib/core/wire/people.ts";
import { askNewPerson } from "./add-person.tsx";
import { type Column, ListPanel } from "./list-panel.tsx";
import { askRemove, changeRole, giveToken } from "./people-actions.ts";
import { peopleQuery } from "./queries.ts";
import { roleLabel } from "./role-field.tsx";

const ROLE_FROM = { "built-in": "Built in", admin: "An admin", provider: "Single sign-on" };

function RoleMenu({ person, self }: { person: PersonInfo; self: boolean }) {
  const chosen = person.roleFrom === "provider" ? "provider" : (person.role ?? "none");
  const choice = (role: PersonChanges["role"], label: string) => ({
    label,
    checked: role === chosen,
    onSelect: () => role !== chosen && changeRole(person, role, self),
  });
  return (
    <Menu
      items={[
        ...ROLES.map((role) => choice(role, roleLabel(role))),
        choice("none", roleLabel(null)),
        "separator",
        person.singleSignOn && choice("provider", "As single sign-on says"),
      ]}
    >
      <Button
        variant="ghost"
        size="sm"
        className="-ml-2 font-normal! text-fg!"
        aria-label={`Role of ${person.name}: ${roleLabel(person.role)}`}
      >
        {roleLabel(person.role)}
        <ChevronDown className="size-3.5 text-faint" />
      </Button>
    </Menu>
  );
}

function PersonMenu({ person, self }: { person: PersonInfo; self: boolean }) {
  const needsToken = !self && person.role !== null;
  return (
    <Menu
      align="end"
      items={[
        needsToken && { label: "Give them a token", icon: KeyRound, onSelect: () => giveToken(person) },
        "separator",
        { label: "Remove…", icon: Trash2, danger: true, onSelect: () => askRemove(person) },
      ]}
    >
      <IconButton icon={Ellipsis} size="sm" label={`Actions for ${person.name}`} data-tooltip={undefined} />
    </Menu>
  );
}

function columnsFor(me: string): Column<PersonInfo>[] {
  return [
    {
      title: "Name",
      cell: ({ name }) => (
        <div className="flex flex-wrap items-center gap-x-2">
          <bdi className="font-medium">{name}</bdi>
          {name === me && <Badge tone="accent">you</Badge>}
        </div>
      ),
    },
    {
      title: "Role",
      className: "w-28 sm:w-40",
      cell: (person) =>
        person.roleFrom === "built-in" ? roleLabel("admin") : <RoleMenu person={person} self={person.name === me} />,
    },
    { title: "Role from", className: "w-40 text-muted max-md:hidden", cell: ({ roleFrom }) => ROLE_FROM[roleFrom] },
    {
      title: "Last sign-in",
      className: "w-40 text-muted max-sm:hidden",
      cell: ({ signedInAt }) => (signedInAt ? <Time value={signedInAt} /> : "Never"),
    },
    {
      title: "Actions",
      untitled: true,
      className: "w-10",
      cell: (person) => person.roleFrom !== "built-in" && <PersonMenu person={person} self={person.name === me} />,
    },
  ];
}

export function PeopleTab() {
  const session = useSession();
  const query = useQuery(peopleQuery);
  return (
    <ListPanel
      title="People"
      description="A new role applies at once, to the person's tokens and open pages too."
      controls={
        <Button variant="primary" icon={Plus} onClick={askNewPerson}>
          Add a person
        </Button>
      }
      query={query}
      items={query.data}
      columns={columnsFor(session.name)}
    />
  );
}
