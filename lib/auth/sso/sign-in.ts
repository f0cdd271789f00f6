import { ACCESS_LIMITS } from "../../core/access-limits.ts";
import { newId } from "../../core/names.ts";
import type { Role } from "../../core/roles.ts";
import type { Queries } from "../../store/database.ts";
import { record, recordRefusal } from "../audit.ts";
import { type Auth, announceAccessChange, writeAccess } from "../auth.ts";
import { wholePerson } from "../authenticate.ts";
import { type Person, personNamed } from "../people.ts";
import { type Session, startSession } from "../sessions.ts";
import { freeName } from "../tokens.ts";
import { type Claims, type RoleRules, roleFor, verifiedEmail } from "./rules.ts";

function nameIn(claims: Claims): string {
  const names = [verifiedEmail(claims), claims.preferred_username, claims.name, claims.sub];
  const name = String(names.find((name) => typeof name === "string" && name.trim() !== ""));
  return name
    .slice(0, ACCESS_LIMITS.nameLength)
    .toWellFormed()
    .replace(/[\p{Cc}\p{Cf}]/gu, "")
    .trim();
}

/** By the provider's subject, or else someone whom an admin added by email address and who has not been here yet. */
async function findPerson(tx: Queries, identity: string, claims: Claims): Promise<Person | undefined> {
  const known = await tx.selectFrom("people").selectAll().where("identity", "=", identity).executeTakeFirst();
  const email = verifiedEmail(claims);
  if (known || !email?.includes("@")) return known;
  const invited = await personNamed(tx, email);
  return invited?.identity === null ? invited : undefined;
}

async function newPerson({ db }: Auth, tx: Queries, claims: Claims, role: Role): Promise<Person> {
  const name = freeName(nameIn(claims), await tx.selectFrom("people").select("name").execute());
  const person = { id: newId("pe"), name, role, assigned: 0 as const, createdAt: db.now() };
  return tx.insertInto("people").values(person).returningAll().executeTakeFirstOrThrow();
}

/** Brings the person's role up to date with the provider's claims, and signs them in if they then have one. */
export async function signInWithClaims(
  auth: Auth,
  rules: RoleRules,
  claims: Claims,
  address: string | null,
): Promise<Session | undefined> {
  const identity = `${claims.iss} ${claims.sub}`;
  const providerRole = roleFor(rules, claims);
  const { session, changed } = await writeAccess(auth, async (tx) => {
    const found = await findPerson(tx, identity, claims);
    const person = found ?? (providerRole && (await newPerson(auth, tx, claims, providerRole)));
    if (!person) return {};
    const role = person.assigned ? person.role : providerRole;
    await tx.updateTable("people").set({ identity, role, providerRole }).where("id", "=", person.id).execute();

    const self = wholePerson(person, role ?? "viewer", address);
    const changed = role !== person.role;
    if (changed || !found) {
      const detail = { role, ...(changed && { from: person.role }), method: "single sign-on" };
      await record(auth, tx, self, { action: found ? "person.changed" : "person.added", target: person.name, detail });
    }
    return { changed, session: role ? await startSession(auth, tx, self, "single sign-on") : undefined };
  });
  if (changed) announceAccessChange(auth);
  if (!session) await recordRefusal(auth, address, { reason: "no role", actor: nameIn(claims) });
  return session;
}
