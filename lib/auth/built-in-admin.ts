import type { Queries } from "../store/database.ts";
import { type Auth, BUILT_IN_ADMIN, writeAccess } from "./auth.ts";
import { builtInAdmin } from "./authenticate.ts";
import { addToken } from "./tokens.ts";

/** Answers whether they were missing, which they are only before an installation's first start. */
async function addBuiltInAdmin({ db }: Auth, tx: Queries): Promise<boolean> {
  const added = await tx
    .insertInto("people")
    .values({ id: BUILT_IN_ADMIN, name: BUILT_IN_ADMIN, role: "admin", assigned: 1, createdAt: db.now() })
    .onConflict((conflict) => conflict.doNothing())
    .returning("id")
    .execute();
  return added.length > 0;
}

/** On an installation's first start, makes the admin and gives their token. */
export function createFirstAdmin(auth: Auth): Promise<string | undefined> {
  return writeAccess(auth, async (tx) => {
    if (!(await addBuiltInAdmin(auth, tx))) return undefined;
    return (await addToken(auth, tx, builtInAdmin(), { name: "first-start", role: "admin" })).secret;
  });
}

/** For whoever can reach the server's database. It descends from nothing, and no limit stands in its way. */
export function issueRecoveryToken(auth: Auth): Promise<string> {
  return writeAccess(auth, async (tx) => {
    await addBuiltInAdmin(auth, tx);
    return (await addToken(auth, tx, builtInAdmin(), { name: "recovery", role: "admin" })).secret;
  });
}
