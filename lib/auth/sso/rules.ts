import { ROLES, type Role } from "../../core/roles.ts";

export type Claims = Record<string, unknown>;

export interface RoleRules {
  /** The claim that lists a person's groups. Dots reach into objects, as in `realm_access.roles`. */
  groupsClaim: string;
  /** For each role, who gets it: `group:NAME`, an email address, or `@domain`. */
  members: Record<Role, string[]>;
}

export const isMemberRule = (rule: string) => /^group:.|^[^@\s*]*@[^@\s*]+$/.test(rule);

/** Some providers let people type in any address, so one counts only when the provider vouches for it. */
export function verifiedEmail({ email, email_verified: verified }: Claims): string | undefined {
  return typeof email === "string" && (verified === true || verified === "true") ? email.toLowerCase() : undefined;
}

function groupsIn(claims: Claims, name: string): unknown[] {
  const nested = () => name.split(".").reduce<unknown>((value, key) => Object(value)[key], claims);
  return [claims[name] ?? nested()].flat();
}

/** The highest role that a rule gives, or null: nobody has access by default. */
export function roleFor({ groupsClaim, members }: RoleRules, claims: Claims): Role | null {
  const groups = groupsIn(claims, groupsClaim);
  const email = verifiedEmail(claims);
  const matches = (rule: string) => {
    if (rule.startsWith("group:")) return groups.includes(rule.slice("group:".length));
    return rule.startsWith("@") ? email?.endsWith(rule.toLowerCase()) : email === rule.toLowerCase();
  };
  return ROLES.findLast((role) => members[role].some(matches)) ?? null;
}
