import { api } from "@/components/api/client.ts";
import { formatCount } from "@/lib/core/format.ts";
import type { TokenInfo } from "@/lib/core/wire/tokens.ts";
import { askChange } from "./ask-change.tsx";

/** `tokens` is newest first, so in reverse each comes after the one that it was made with. */
function familyOf(token: TokenInfo, tokens: TokenInfo[]): TokenInfo[] {
  const family = new Map([[token.id, token]]);
  for (const other of tokens.toReversed()) if (other.parent && family.has(other.parent)) family.set(other.id, other);
  return [...family.values()];
}

export function askRevoke(token: TokenInfo, tokens: TokenInfo[]) {
  const family = familyOf(token, tokens);
  const effects = [
    "Whatever uses it stops at once.",
    family.length > 1 && `That includes ${formatCount(family.length - 1, "token")} made with it.`,
    family.some(({ current }) => current) && "You are signed in with it, and will be signed out.",
  ];
  return askChange({
    title: `Revoke ${token.name}?`,
    description: effects.filter(Boolean).join(" "),
    action: "Revoke token",
    change: () => api.access.revokeToken(token.id),
  });
}
