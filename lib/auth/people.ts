import type { Selectable } from "kysely";
import { InvalidArgumentError, NotFoundError, PermissionDeniedError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import { newId } from "../core/names.ts";
import { isoTime } from "../core/time.ts";
import type { NewPerson, PersonChanges, PersonInfo } from "../core/wire/people.ts";
import type { CreatedToken } from "../core/wire/tokens.ts";
import type { Queries, Tables } from "../store/database.ts";
import { record } from "./audit.ts";
import { type Auth, BUILT_IN_ADMIN, writeAccess } from "./auth.ts";
import { wholePerson } from "./authenticate.ts";
import { reduceAccess } from "./last-admin.ts";
import { optionalTime, type Principal } from "./principal.ts";
import { confirmCaller } from "./secrets.ts";
import { addToken, checkRoomForToken } from "./tokens.ts";

export type Person = Selectable<Tables["people"]>;

function personInfo({ id, name, role, assigned, identity, createdAt, signedInAt }: Person): PersonInfo {
  const roleFrom = id === BUILT_IN_ADMIN ? "built-in" : assigned ? "admin" : "provider";
  const times = { createdAt: isoTime(createdAt), signedInAt: optionalTime(signedInAt) };
  return { id, name, role, roleFrom, singleSignOn: identity !== null, ...times };
}

/** Email addresses are kept in lower case, as single sign-on looks them up. */
const storedName = (name: string) => (name.includes("@") ? name.toLowerCase() : name);

export async function listPeople({ db }: Auth, after: string, count: number): Promise<PersonInfo[]> {
  const query = db.read.selectFrom("people").selectAll().where("name", ">", after).orderBy("name").limit(count);
  return (await query.execute()).map(personInfo);
}

export function personNamed(tx: Queries, name: string): Promise<Person | undefined> {
  return tx.selectFrom("people").selectAll().where("name", "=", storedName(name)).executeTakeFirst();
}

async function personToChange(tx: Queries, idOrName: string): Promise<Person> {
  const byId = await tx.selectFrom("people").selectAll().where("id", "=", idOrName).executeTakeFirst();
  const person = byId ?? (await personNamed(tx, idOrName));
  if (!person) throw new NotFoundError(`There is no person ${quoted(idOrName)}.`);
  if (person.id !== BUILT_IN_ADMIN) return person;
  throw new PermissionDeniedError("The built-in admin cannot be changed, so that access can always be recovered.", {
    hint: "Their tokens can be revoked, and `tome admin token` makes another.",
  });
}

export function addPerson(auth: Auth, caller: Principal, { name, role }: NewPerson): Promise<PersonInfo> {
  return writeAccess(auth, async (tx) => {
    if (await personNamed(tx, name)) throw new InvalidArgumentError(`There is a person named ${quoted(name)} already.`);
    const person = await tx
      .insertInto("people")
      .values({ id: newId("pe"), name: storedName(name), role, assigned: 1, createdAt: auth.db.now() })
      .returningAll()
      .executeTakeFirstOrThrow();
    await record(auth, tx, caller, { action: "person.added", target: person.name, detail: { role } });
    return personInfo(person);
  });
}

export function changePerson(auth: Auth, caller: Principal, idOrName: string, changes: PersonChanges) {
  return reduceAccess(auth, async (tx) => {
    const person = await personToChange(tx, idOrName);
    if (changes.role === "provider" && person.identity === null) {
      throw new InvalidArgumentError(`${quoted(person.name)} has never used single sign-on.`);
    }
    const role = changes.role === "provider" ? person.providerRole : changes.role === "none" ? null : changes.role;
    const assigned = changes.role === "provider" ? 0 : 1;
    await tx.updateTable("people").set({ role, assigned }).where("id", "=", person.id).execute();
    const detail = { role, from: person.role };
    await record(auth, tx, caller, { action: "person.changed", target: person.name, detail });
    return personInfo({ ...person, role, assigned });
  });
}

export function removePerson(auth: Auth, caller: Principal, idOrName: string): Promise<void> {
  return reduceAccess(auth, async (tx) => {
    const { id, name } = await personToChange(tx, idOrName);
    await tx.deleteFrom("tokens").where("person", "=", id).execute();
    await tx.deleteFrom("people").where("id", "=", id).execute();
    await record(auth, tx, caller, { action: "person.removed", target: name });
  });
}

/** The way in for someone without single sign-on. It is theirs, so it outlasts the admin's own token. */
export function issuePersonalToken(auth: Auth, caller: Principal, idOrName: string): Promise<CreatedToken> {
  if (caller.source.ceiling !== null) {
    throw new PermissionDeniedError("A token that expires cannot give a person a token that does not.", {
      hint: "Use single sign-on in the dashboard, or an admin token without an expiry.",
    });
  }
  return writeAccess(auth, async (tx) => {
    await confirmCaller(tx, caller);
    const person = await personToChange(tx, idOrName);
    if (person.id === caller.id) throw new InvalidArgumentError("Make your own tokens with `tome token create`.");
    if (person.role === null) throw new InvalidArgumentError(`${quoted(person.name)} has no access; give them a role.`);
    await checkRoomForToken(auth, tx, person.id);
    // With the highest role it follows its owner's, upwards too.
    return addToken(auth, tx, wholePerson(person, person.role, null), { name: "personal", role: "admin" }, caller);
  });
}
