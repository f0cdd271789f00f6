import { Search } from "lucide-react";
import { Link, useAddress } from "@/components/api/navigation.tsx";
import { urls } from "@/components/api/urls.ts";
import { ConnectionNotice } from "@/components/live/connection-notice.tsx";
import { openPalette } from "@/components/palette/open.ts";
import { Kbd } from "@/components/ui/badge.tsx";
import { buttonClass, IconButton } from "@/components/ui/button.tsx";
import { modKey } from "@/components/ui/keyboard.ts";
import { AccountMenu } from "./account-menu.tsx";
import { Logo } from "./logo.tsx";

const CRUMB = "truncate rounded-md px-1.5 py-1 hover:bg-hover";

function Slash() {
  return <span aria-hidden className="mx-1 h-4 w-px shrink-0 rotate-18 bg-line-strong" />;
}

export function Header() {
  const { environment, volume } = useAddress();
  return (
    <header className={`flex h-12 shrink-0 items-center gap-2 bg-subtle pr-3 pl-4 ${volume ? "" : "border-b"}`}>
      <a href="#main" className={`${buttonClass()} fixed -top-12 left-2 z-50 focus:top-2`}>
        Skip to the content
      </a>
      <nav aria-label="Location" className="flex min-w-0 flex-1 items-center">
        <Link href={urls.home()} className="mr-1.5 flex shrink-0 items-center gap-2 rounded-md font-semibold text-base">
          <Logo className="size-5.5" />
          <span className={volume && "max-sm:sr-only"}>Tome</span>
        </Link>
        {environment && volume && (
          <>
            <Slash />
            <Link href={urls.volumes(environment)} className={`${CRUMB} max-w-1/3 shrink-0 text-muted`}>
              {environment}
            </Link>
            <Slash />
            <Link href={urls.files({ id: volume, name: volume, environment })} className={`${CRUMB} font-semibold`}>
              {volume}
            </Link>
          </>
        )}
      </nav>
      <ConnectionNotice />
      <button
        type="button"
        onClick={openPalette}
        className="flex h-8 w-56 items-center gap-2 rounded-md border bg-canvas pr-1.5 pl-2.5 text-muted hover:border-line-strong max-md:hidden"
      >
        <Search className="size-3.5 text-faint" />
        Jump to…
        <Kbd aria-hidden className="ml-auto">
          {modKey()} K
        </Kbd>
      </button>
      <IconButton icon={Search} label="Jump to…" className="md:hidden" onClick={openPalette} />
      <AccountMenu />
    </header>
  );
}
