import { ACCESS_LIMITS } from "../core/access-limits.ts";
import { UnauthenticatedError } from "../core/errors.ts";
import { newId, randomText } from "../core/names.ts";
import type { Queries } from "../store/database.ts";
import { type Auth, hashOf } from "./auth.ts";
import { SETTINGS_TOKEN, type TokenRow } from "./authenticate.ts";
import type { Principal } from "./principal.ts";

export interface Secret {
  secret: string;
  expiresAt: number | null;
}

/** What is left out is inherited. The caller has checked that nothing here is wider than that. */
interface Terms extends Partial<Pick<Principal, "role" | "environment" | "volumes">> {
  kind: TokenRow["kind"];
  name?: string;
  /** In milliseconds. It is cut to what the source has left. */
  lifetime?: number | undefined;
  secret?: string;
}

/** Stores the hash of a new secret that descends from `from`. */
export async function issue(
  auth: Auth,
  tx: Queries,
  from: Principal,
  terms: Terms,
): Promise<Secret & { row: TokenRow }> {
  const { source } = from;
  const { kind, lifetime, secret = `tome_${randomText(40)}` } = terms;
  const createdAt = auth.db.now();
  const end = Math.min(Math.ceil(createdAt + (lifetime ?? Infinity)), source.ceiling ?? Infinity);
  const expiresAt = Number.isFinite(end) ? end : null;
  const volumes = terms.volumes ?? from.volumes;
  const row = await tx
    .insertInto("tokens")
    .values({
      id: newId("to"),
      hash: hashOf(secret),
      kind,
      name: terms.name ?? source.name,
      person: from.id,
      parent: source.parent,
      anchor: source.anchor,
      role: terms.role ?? source.role,
      environment: terms.environment ?? from.environment,
      volumes: volumes && JSON.stringify(volumes),
      createdAt,
      expiresAt,
      ceiling: kind === "token" ? expiresAt : source.ceiling,
    })
    .returningAll()
    .executeTakeFirstOrThrow();
  if (kind !== "token") await endOldest(tx, row);
  return { secret, expiresAt, row };
}

async function endOldest(tx: Queries, { person, parent }: TokenRow): Promise<void> {
  const siblings = tx
    .selectFrom("tokens")
    .select("key")
    .where("person", "=", person)
    .where("kind", "!=", "token")
    .where("parent", parent === null ? "is" : "=", parent);
  const newest = siblings.orderBy("key", "desc").limit(ACCESS_LIMITS.signInsPerToken);
  await tx.deleteFrom("tokens").where("key", "in", siblings).where("key", "not in", newest).execute();
}

/** The gate let the caller in before this transaction began; they may have been revoked since. */
export async function confirmCaller(tx: Queries, { tokenId }: Principal): Promise<void> {
  if (tokenId === SETTINGS_TOKEN) return;
  if (await tx.selectFrom("tokens").select("id").where("id", "=", tokenId).executeTakeFirst()) return;
  throw new UnauthenticatedError("The token or sign-in has just been revoked.");
}

/** Removes the secret that a principal came by. Only one caller ever gets true. */
export async function consume(tx: Queries, { tokenId }: Principal): Promise<boolean> {
  return (await tx.deleteFrom("tokens").where("id", "=", tokenId).returning("id").execute()).length > 0;
}

/** Removes tokens and all that came from them. Answers how many further tokens that was. */
export async function removeWithDescendants({ db }: Auth, tx: Queries, ids: string[]): Promise<number> {
  await tx.deleteFrom("tokens").where("id", "in", db.dialect.list(ids)).execute();
  let descendants = 0;
  for (let parents = ids; parents.length > 0; descendants += parents.length) {
    const children = await tx
      .deleteFrom("tokens")
      .where("parent", "in", db.dialect.list(parents))
      .returning(["id", "kind"])
      .execute();
    parents = children.filter(({ kind }) => kind === "token").map(({ id }) => id);
  }
  return descendants;
}
