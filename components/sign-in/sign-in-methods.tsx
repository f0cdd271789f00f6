import { useQuery } from "@tanstack/react-query";
import { api } from "@/components/api/client.ts";
import { signInMethodsQuery } from "@/components/api/session.ts";
import { buttonClass } from "@/components/ui/button.tsx";
import { Spinner } from "@/components/ui/skeleton.tsx";
import type { SessionInfo } from "@/lib/core/wire/session.ts";
import { TokenForm } from "./token-form.tsx";

interface SignInMethodsProps {
  onSignedIn: (session: SessionInfo) => void;
  /** The page that single sign-on comes back to. Without one it opens another tab, and this page keeps its work. */
  next?: string;
}

/** The ways to sign in, on the sign-in page and in the dialog for a lapsed sign-in. */
export function SignInMethods({ onSignedIn, next }: SignInMethodsProps) {
  const { data, isPending } = useQuery(signInMethodsQuery);
  if (isPending) return <Spinner className="h-26" />;
  if (!data?.singleSignOn) return <TokenForm onSignedIn={onSignedIn} />;
  return (
    <div className="flex flex-col gap-4">
      <a
        href={api.access.singleSignOnUrl(next)}
        target={next ? undefined : "_blank"}
        rel="noopener"
        className={buttonClass({ variant: "primary" })}
      >
        <span className="truncate">Continue with {data.singleSignOn}</span>
      </a>
      <p className="flex items-center gap-3 text-muted text-xs before:flex-1 before:border-line before:border-t after:flex-1 after:border-line after:border-t">
        or
      </p>
      <TokenForm secondary onSignedIn={onSignedIn} />
    </div>
  );
}
