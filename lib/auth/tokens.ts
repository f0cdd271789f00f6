import { ACCESS_LIMITS } from "../core/access-limits.ts";
import { InvalidArgumentError, LimitExceededError, NotFoundError, PermissionDeniedError } from "../core/errors.ts";
import { formatNumber, quoted } from "../core/format.ts";
import { isScoped, lesserRole, type Role, roleAllows } from "../core/roles.ts";
import { isoTime } from "../core/time.ts";
import type { CreatedToken, TokenInfo } from "../core/wire/tokens.ts";
import type { Queries } from "../store/database.ts";
import { record } from "./audit.ts";
import { type Auth, writeAccess } from "./auth.ts";
import { isLive, type OwnedRow, tokensWithOwners } from "./authenticate.ts";
import { reduceAccess } from "./last-admin.ts";
import { optionalTime, type Principal } from "./principal.ts";
import { confirmCaller, issue, removeWithDescendants } from "./secrets.ts";

export interface TokenTerms {
  name: string;
  role: Role;
  environment?: string | undefined;
  /** Ids of volumes that are in the caller's scope. */
  volumes?: string[] | undefined;
  /** In milliseconds. */
  lifetime?: number | undefined;
}

export function tokenInfo(row: OwnedRow, caller: Principal): TokenInfo {
  const { id, owner, environment, parent } = row;
  return {
    id,
    name: row.name ?? id,
    owner,
    role: row.ownerRole && lesserRole(row.role, row.ownerRole),
    environment,
    volumes: row.volumes === null ? null : JSON.parse(row.volumes),
    parent,
    current: id === caller.source.parent,
    createdAt: isoTime(row.createdAt),
    expiresAt: optionalTime(row.expiresAt),
    usedAt: optionalTime(row.usedAt),
  };
}

async function liveTokens(auth: Auth, queries: Queries, person?: string): Promise<OwnedRow[]> {
  let query = tokensWithOwners(queries).where("kind", "=", "token").orderBy("key", "desc");
  if (person !== undefined) query = query.where("person", "=", person);
  return (await query.execute()).filter((row) => isLive(auth, row));
}

/** Newest first. A token that is narrower than its owner sees only itself and what was made with it. */
export async function visibleTokens(auth: Auth, caller: Principal, queries = auth.db.read): Promise<OwnedRow[]> {
  if (caller.role === "admin" && !isScoped(caller)) return liveTokens(auth, queries);
  const own = await liveTokens(auth, queries, caller.id);
  if (caller.whole) return own;
  const family = new Set([caller.source.parent]);
  for (const { id, parent } of own.toReversed()) if (parent !== null && family.has(parent)) family.add(id);
  return own.filter(({ id }) => family.has(id));
}

/** `wanted`, or that with the first number that makes it differ from every name in `taken`. */
export function freeName(wanted: string, taken: { name: string | null }[]): string {
  const names = new Set(taken.map(({ name }) => name));
  let name = wanted;
  for (let number = 2; names.has(name); number++) name = `${wanted}-${number}`;
  return name;
}

/** Makes a token of `owner`'s, numbering its name if that is taken. */
export async function addToken(auth: Auth, tx: Queries, owner: Principal, terms: TokenTerms, by = owner) {
  const name = freeName(terms.name, await liveTokens(auth, tx, owner.id));
  const { secret, row } = await issue(auth, tx, owner, { ...terms, name, kind: "token" });
  const info = tokenInfo({ ...row, owner: owner.name, ownerRole: owner.role }, by);
  const { role, environment, volumes, expiresAt } = info;
  const detail = { role, ...(owner.id !== by.id && { owner: owner.name }), environment, volumes, expiresAt };
  await record(auth, tx, by, { action: "token.created", target: name, detail });
  return { ...info, secret };
}

export async function checkRoomForToken(auth: Auth, tx: Queries, person: string): Promise<OwnedRow[]> {
  const own = await liveTokens(auth, tx, person);
  const limit = ACCESS_LIMITS.tokensPerPerson;
  if (own.length < limit) return own;
  throw new LimitExceededError(`A person has at most ${formatNumber(limit)} tokens.`, {
    hint: "Revoke some, and let short-lived ones expire.",
    limit,
  });
}

export async function createToken(auth: Auth, caller: Principal, terms: TokenTerms): Promise<CreatedToken> {
  if (!roleAllows(caller.role, terms.role)) {
    throw new PermissionDeniedError(
      `With the ${caller.role} role you cannot make a token with the ${terms.role} role.`,
    );
  }
  if (caller.environment !== null && (terms.environment ?? caller.environment) !== caller.environment) {
    throw new PermissionDeniedError(`Your access, and so your tokens', is limited to ${quoted(caller.environment)}.`);
  }
  return writeAccess(auth, async (tx) => {
    await confirmCaller(tx, caller);
    if ((await checkRoomForToken(auth, tx, caller.id)).some(({ name }) => name === terms.name)) {
      throw new InvalidArgumentError(`You already have a token named ${quoted(terms.name)}.`, {
        hint: "Choose another name, or revoke that token first.",
      });
    }
    return addToken(auth, tx, caller, terms);
  });
}

/** A name means the caller's own token before anyone else's. */
function pickToken(tokens: OwnedRow[], idOrName: string, caller: Principal): OwnedRow {
  const named = tokens.filter(({ name }) => name === idOrName);
  const exact = tokens.find(({ id }) => id === idOrName) ?? named.find(({ person }) => person === caller.id);
  if (!exact && named.length > 1) {
    throw new InvalidArgumentError(`${named.length} people have a token named ${quoted(idOrName)}.`, {
      hint: "Give its id, which `tome token list` shows.",
    });
  }
  const token = exact ?? named[0];
  if (token) return token;
  throw new NotFoundError(`There is no token ${quoted(idOrName)}.`, { hint: "`tome token list` shows your tokens." });
}

export function revokeToken(auth: Auth, caller: Principal, idOrName: string): Promise<void> {
  return reduceAccess(auth, async (tx) => {
    const { id, name, person, owner } = pickToken(await visibleTokens(auth, caller, tx), idOrName, caller);
    const descendants = await removeWithDescendants(auth, tx, [id]);
    const detail = { ...(person !== caller.id && { owner }), ...(descendants > 0 && { descendants }) };
    await record(auth, tx, caller, { action: "token.revoked", target: name, detail });
  });
}
