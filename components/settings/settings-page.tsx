"use client";

import { KeyRound, ScrollText, SlidersHorizontal, SquareTerminal, Users } from "lucide-react";
import { useSearchParams } from "next/navigation";
import { Link } from "@/components/api/navigation.tsx";
import { useSession } from "@/components/api/session.ts";
import { urls } from "@/components/api/urls.ts";
import { Page, PageTitle } from "@/components/ui/page.tsx";
import { TAB_CLASS } from "@/components/ui/tab-style.ts";
import { isScoped } from "@/lib/core/roles.ts";
import type { SessionInfo } from "@/lib/core/wire/session.ts";
import { AuditTab } from "./audit-tab.tsx";
import { CliTab } from "./cli-tab.tsx";
import { DefaultsTab } from "./defaults-tab.tsx";
import { PeopleTab } from "./people-tab.tsx";
import { TokensTab } from "./tokens-tab.tsx";

const everyone = () => true;
const admins = ({ role }: SessionInfo) => role === "admin";
const serverAdmins = (session: SessionInfo) => admins(session) && !isScoped(session);

const TABS = [
  { tab: "tokens", label: "Tokens", icon: KeyRound, Panel: TokensTab, offered: everyone },
  { tab: "people", label: "People", icon: Users, Panel: PeopleTab, offered: serverAdmins },
  { tab: "audit", label: "Audit log", icon: ScrollText, Panel: AuditTab, offered: admins },
  { tab: "defaults", label: "Defaults", icon: SlidersHorizontal, Panel: DefaultsTab, offered: serverAdmins },
  { tab: "cli", label: "CLI", icon: SquareTerminal, Panel: CliTab, offered: everyone },
] as const;

export function SettingsPage() {
  const session = useSession();
  const asked = useSearchParams().get("tab");
  const tabs = TABS.filter(({ offered }) => offered(session));
  const current = tabs.find(({ tab }) => tab === asked) ?? TABS[0];
  return (
    <Page>
      <PageTitle parts={[current.label, "Settings"]} />
      <h1 className="font-semibold text-xl tracking-tight">Settings</h1>
      <nav aria-label="Settings" className="mt-2 mb-6 border-b">
        <div className="-ml-2.5 flex overflow-x-auto">
          {tabs.map(({ tab, label, icon: Icon }) => (
            <Link
              key={tab}
              href={urls.settings({ tab })}
              aria-current={tab === current.tab ? "page" : undefined}
              className={TAB_CLASS}
            >
              <Icon className="max-sm:hidden" />
              {label}
            </Link>
          ))}
        </div>
      </nav>
      <current.Panel />
    </Page>
  );
}
