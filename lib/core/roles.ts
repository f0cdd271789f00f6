/** From the fewest rights to the most. */
export const ROLES = ["viewer", "editor", "admin"] as const;

export type Role = (typeof ROLES)[number];

export function lesserRole(one: Role, other: Role): Role {
  return roleAllows(one, other) ? other : one;
}

export function roleAllows(held: Role, needed: Role): boolean {
  // Something that is not a role at all is met by none.
  return ROLES.includes(needed) && ROLES.indexOf(held) >= ROLES.indexOf(needed);
}

/** Whether a token or a sign-in is limited to an environment or to volumes. */
export function isScoped({ environment, volumes }: { environment: string | null; volumes: string[] | null }): boolean {
  return environment !== null || volumes !== null;
}
