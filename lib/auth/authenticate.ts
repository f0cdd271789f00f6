import type { Selectable } from "kysely";
import { isScoped, lesserRole, type Role, roleAllows } from "../core/roles.ts";
import { MINUTE } from "../core/time.ts";
import type { Queries, Tables } from "../store/database.ts";
import { prepared } from "../store/prepared.ts";
import { type Auth, BUILT_IN_ADMIN, hashOf, writeAccess } from "./auth.ts";
import type { Principal } from "./principal.ts";

export type TokenRow = Selectable<Tables["tokens"]>;
export type OwnedRow = TokenRow & { owner: string; ownerRole: Role | null };

/** The `tokenId` of TOME_ADMIN_TOKEN, which has no row. */
export const SETTINGS_TOKEN = "settings";

const USE_PRECISION = 10 * MINUTE;

export function tokensWithOwners(queries: Queries) {
  return queries
    .selectFrom("tokens")
    .innerJoin("people", "people.id", "tokens.person")
    .selectAll("tokens")
    .select(["people.name as owner", "people.role as ownerRole"]);
}

const byHash = prepared((queries, { hash }: { hash: string }) => tokensWithOwners(queries).where("hash", "=", hash));

export function isLive(auth: Auth, { expiresAt, anchor }: Pick<TokenRow, "expiresAt" | "anchor">): boolean {
  return (expiresAt === null || expiresAt > auth.db.now()) && (anchor === null || anchor === auth.adminHash);
}

function principalOf(row: OwnedRow, ownerRole: Role, address: string | null): Principal {
  const { name, anchor, role, ceiling, environment } = row;
  const volumes = row.volumes === null ? null : JSON.parse(row.volumes);
  return {
    id: row.person,
    name: row.owner,
    role: lesserRole(role, ownerRole),
    environment,
    volumes,
    expiresAt: row.expiresAt,
    tokenId: row.id,
    whole: roleAllows(role, ownerRole) && !isScoped({ environment, volumes }),
    source: { parent: row.kind === "token" ? row.id : row.parent, name, anchor, role, ceiling },
    address,
  };
}

/** A person with all their rights, by no token. */
export function wholePerson(person: { id: string; name: string }, role: Role, address: string | null): Principal {
  const source = { parent: null, name: null, anchor: null, role: "admin", ceiling: null } as const;
  const unlimited = { environment: null, volumes: null, expiresAt: null, whole: true };
  return { id: person.id, name: person.name, role, tokenId: "", source, address, ...unlimited };
}

export function builtInAdmin(address: string | null = null): Principal {
  return wholePerson({ id: BUILT_IN_ADMIN, name: BUILT_IN_ADMIN }, "admin", address);
}

/** Whom a secret stands for now. It costs one indexed read, and nothing is cached, so revoking is immediate. */
export async function identify(
  auth: Auth,
  secret: string,
  kind: TokenRow["kind"],
  address: string | null = null,
): Promise<Principal | undefined> {
  const hash = hashOf(secret);
  if (kind === "token" && hash === auth.adminHash) {
    const admin = builtInAdmin(address);
    return { ...admin, tokenId: SETTINGS_TOKEN, source: { ...admin.source, name: "TOME_ADMIN_TOKEN", anchor: hash } };
  }
  const [row] = await byHash(auth.db.read, { hash });
  if (row?.kind !== kind || row.ownerRole === null || !isLive(auth, row)) return undefined;
  if (kind === "token" && (row.usedAt ?? 0) < auth.db.now() - USE_PRECISION) noteUse(auth, row.id);
  return principalOf(row, row.ownerRole, address);
}

function noteUse(auth: Auth, id: string): void {
  if (auth.touching.has(id)) return;
  auth.touching.add(id);
  const done = () => auth.touching.delete(id);
  // No request waits for this, or fails with it.
  writeAccess(auth, (tx) =>
    tx.updateTable("tokens").set({ usedAt: auth.db.now() }).where("id", "=", id).execute(),
  ).then(done, () => setTimeout(done, USE_PRECISION).unref());
}
