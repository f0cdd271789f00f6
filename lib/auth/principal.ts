import { PermissionDeniedError } from "../core/errors.ts";
import { isScoped, type Role, roleAllows } from "../core/roles.ts";
import { isoTime } from "../core/time.ts";
import type { SessionInfo } from "../core/wire/session.ts";

/** Who a request comes from, and what they may do. */
export interface Principal {
  /** The same for all of one person's tokens and sign-ins. */
  id: string;
  name: string;
  role: Role;
  /** The only environment in scope, if limited. */
  environment: string | null;
  /** The ids of the only volumes in scope, if limited. */
  volumes: string[] | null;
  expiresAt: number | null;
  /** The id of the token or the sign-in in use. */
  tokenId: string;
  /** Whether it allows all that its person may do. */
  whole: boolean;
  source: Source;
  address: string | null;
}

/** What a cookie or a token obtained by a principal inherits, besides the scope. */
export interface Source {
  /** The token behind the principal. Single sign-on and TOME_ADMIN_TOKEN have no stored one. */
  parent: string | null;
  name: string | null;
  anchor: string | null;
  role: Role;
  ceiling: number | null;
}

export function inScope(principal: Principal, volume: { id: string; environment: string }): boolean {
  const { environment, volumes } = principal;
  return (environment === null || environment === volume.environment) && (volumes?.includes(volume.id) ?? true);
}

/** `action` completes the sentence "Only an admin can …". */
export function requireRole(principal: Principal, role: Role, action = "do this"): void {
  if (roleAllows(principal.role, role)) return;
  throw new PermissionDeniedError(`Only ${role === "admin" ? "an admin" : "an editor or admin"} can ${action}.`, {
    hint: `You are signed in with the ${principal.role} role.`,
  });
}

/** For what reaches beyond any one environment or volume. */
export function requireUnscoped(principal: Principal, action: string): void {
  if (!isScoped(principal)) return;
  throw new PermissionDeniedError(`A token that is limited to an environment or to volumes cannot ${action}.`);
}

export function optionalTime(milliseconds: number | null): string | null {
  return milliseconds === null ? null : isoTime(milliseconds);
}

export function sessionInfo({ name, role, environment, volumes, expiresAt }: Principal): SessionInfo {
  return { name, role, environment, volumes, expiresAt: optionalTime(expiresAt) };
}
