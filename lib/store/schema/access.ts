import type { Role } from "../../core/roles.ts";
import type { Dialect } from "../database.ts";

export interface AccessTables {
  tokens: {
    id: string;
    hash: string;
    kind: "token" | "session" | "link";
    name: string;
    role: Role;
    expiresAt: number | null;
  };
}

export function accessSchema({ text }: Dialect["types"]): string[] {
  return [
    `create table tokens (
      id ${text} primary key, hash ${text} not null unique, kind ${text} not null, name ${text} not null,
      role ${text} not null, "expiresAt" bigint)`,
  ];
}
