import { Keyboard, LogOut, Monitor, Moon, Settings, Sun } from "lucide-react";
import { useTheme } from "next-themes";
import { api, BASE_PATH } from "@/components/api/client.ts";
import { useNavigate } from "@/components/api/navigation.tsx";
import { useSession } from "@/components/api/session.ts";
import { urls } from "@/components/api/urls.ts";
import { openHelp } from "@/components/palette/open.ts";
import { Menu, type MenuAction } from "@/components/ui/menu.tsx";
import { toastError } from "@/components/ui/toast.ts";
import { hasCode } from "@/lib/core/errors.ts";

const THEMES = [
  { name: "system", label: "System theme", icon: Monitor },
  { name: "light", label: "Light theme", icon: Sun },
  { name: "dark", label: "Dark theme", icon: Moon },
];

async function signOut() {
  try {
    await api.signOut();
  } catch (error) {
    if (!hasCode(error, "Unauthenticated")) return toastError("Could not sign out", error);
  }
  // A full load leaves nothing of this person's in memory.
  location.assign(BASE_PATH + urls.login());
}

/** What can be done from any page, in groups. */
export function useAccountActions(): MenuAction[][] {
  const navigate = useNavigate();
  const { theme, setTheme } = useTheme();
  return [
    [
      { label: "Settings", icon: Settings, onSelect: () => navigate(urls.settings()) },
      { label: "Keyboard shortcuts", icon: Keyboard, hint: "?", onSelect: openHelp },
    ],
    THEMES.map(({ name, ...look }) => ({ ...look, checked: theme === name, onSelect: () => setTheme(name) })),
    [{ label: "Sign out", icon: LogOut, onSelect: signOut }],
  ];
}

export function AccountMenu() {
  const { name, role } = useSession();
  const items = useAccountActions().flatMap((group) => ["separator" as const, ...group]);
  return (
    <Menu align="end" items={[{ heading: name === role ? `Signed in as ${name}` : `${name} · ${role}` }, ...items]}>
      <button type="button" aria-label="Account" className="group flex size-8 items-center justify-center rounded-full">
        <span
          aria-hidden
          className="flex size-7 items-center justify-center rounded-full border border-line-strong bg-surface font-semibold text-muted text-xs uppercase group-hover:text-fg"
        >
          {[...name][0]}
        </span>
      </button>
    </Menu>
  );
}
