import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "@/components/api/client.ts";
import { Button } from "@/components/ui/button.tsx";
import { explain } from "@/components/ui/explain.ts";
import { TextField } from "@/components/ui/input.tsx";
import { hasCode } from "@/lib/core/errors.ts";
import type { SessionInfo } from "@/lib/core/wire/session.ts";

/** People paste the whole one-time link as readily as a token. */
function secretIn(text: string): string {
  return (/#token=([^&]+)/.exec(text)?.[1] ?? text).trim();
}

function reasonFor(error: unknown): string {
  if (hasCode(error, "Unauthenticated")) return "That token was not accepted. It may have expired or been revoked.";
  return explain(error);
}

interface TokenFormProps {
  onSignedIn: (session: SessionInfo) => void;
  /** Whether another way to sign in comes first. */
  secondary?: boolean;
}

export function TokenForm({ onSignedIn, secondary }: TokenFormProps) {
  const [token, setToken] = useState("");
  const signIn = useMutation({ mutationFn: () => api.signIn(secretIn(token)), onSuccess: onSignedIn });
  return (
    <form
      className="flex flex-col gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        signIn.mutate();
      }}
    >
      <TextField
        label="Token"
        error={signIn.error && reasonFor(signIn.error)}
        type="password"
        autoComplete="current-password"
        autoFocus={!secondary}
        required
        value={token}
        onChange={setToken}
      />
      <Button type="submit" variant={secondary ? "secondary" : "primary"} busy={signIn.isPending}>
        Sign in
      </Button>
    </form>
  );
}
