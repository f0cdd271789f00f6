import { Link } from "@/components/api/navigation.tsx";
import { urls } from "@/components/api/urls.ts";
import { Logo } from "./logo.tsx";

export function Header() {
  return (
    <header className="flex h-12 shrink-0 items-center gap-2 border-b bg-subtle px-4">
      <Link href={urls.home()} className="flex items-center gap-2 rounded-md font-semibold text-base">
        <Logo />
        Tome
      </Link>
    </header>
  );
}
