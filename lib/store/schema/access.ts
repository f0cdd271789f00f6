import type { Generated } from "kysely";
import type { AuditAction } from "../../core/audit.ts";
import type { Role } from "../../core/roles.ts";
import type { Dialect } from "../database.ts";

// Times are in milliseconds since 1970.
export interface AccessTables {
  people: {
    id: string;
    name: string;
    /** The provider's issuer and subject, once they have used single sign-on. */
    identity: string | null;
    /** The role in force; null for no access. */
    role: Role | null;
    /** What the provider's claims gave at their last sign-in. */
    providerRole: Role | null;
    /** 1 when an admin chose `role`, so that a sign-in leaves it alone. */
    assigned: 0 | 1;
    createdAt: number;
    signedInAt: number | null;
  };
  /** Every secret that stands for a person. */
  tokens: {
    key: Generated<number>;
    id: string;
    hash: string;
    /** An approval or a refusal is a person's answer to one `tome login`. */
    kind: "token" | "session" | "link" | "approval" | "refusal";
    /** A token's own; for the other kinds, that of the token they came from. */
    name: string | null;
    person: string;
    /** The token that this came from. Revoking that removes this. */
    parent: string | null;
    /** The hash of the TOME_ADMIN_TOKEN that this came from, however indirectly. */
    anchor: string | null;
    /** The most that it allows; its person's role may allow less. */
    role: Role;
    environment: string | null;
    /** Volume ids, as JSON. */
    volumes: string | null;
    createdAt: number;
    expiresAt: number | null;
    /** The latest that anything obtained with this may expire. */
    ceiling: number | null;
    usedAt: number | null;
  };
  audit: {
    id: Generated<number>;
    at: number;
    action: AuditAction;
    actor: string | null;
    token: string | null;
    address: string | null;
    target: string | null;
    volume: string | null;
    environment: string | null;
    /** JSON. It never holds a file's name, since a purge does not reach this table. */
    detail: string;
  };
}

export function accessSchema({ text, serial }: Dialect["types"]): string[] {
  const string = `${text} not null`;
  return [
    `create table people (
      id ${text} primary key, name ${string} unique, identity ${text} unique, role ${text}, "providerRole" ${text},
      assigned bigint not null, "createdAt" bigint not null, "signedInAt" bigint)`,

    `create table tokens (
      key ${serial}, id ${string} unique, hash ${string} unique, kind ${string}, name ${text}, person ${string},
      parent ${text}, anchor ${text}, role ${string}, environment ${text}, volumes ${text},
      "createdAt" bigint not null, "expiresAt" bigint, ceiling bigint, "usedAt" bigint)`,
    "create index tokens_by_person on tokens (person, kind)",
    "create index tokens_by_parent on tokens (parent)",

    `create table audit (
      id ${serial}, at bigint not null, action ${string}, actor ${text}, token ${text}, address ${text},
      target ${text}, volume ${text}, environment ${text}, detail ${string})`,
  ];
}
