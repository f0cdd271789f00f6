import { PermissionDeniedError } from "../core/errors.ts";
import type { Queries } from "../store/database.ts";
import { type Auth, announceAccessChange, writeAccess } from "./auth.ts";
import { tokensWithOwners } from "./authenticate.ts";

/** A token that will expire does not count: it would only put the lock-out off. */
async function anAdminCanSignIn(auth: Auth, tx: Queries): Promise<boolean> {
  if (auth.adminHash) return true;
  const lasting = tokensWithOwners(tx)
    .where((where) => where.and({ kind: "token", "tokens.role": "admin", "people.role": "admin" }))
    .where((where) => where.and({ environment: null, volumes: null, expiresAt: null, anchor: null }));
  if (await lasting.limit(1).executeTakeFirst()) return true;
  const byProvider = tx.selectFrom("people").select("id").where("role", "=", "admin").where("identity", "is not", null);
  return auth.provider !== undefined && (await byProvider.limit(1).executeTakeFirst()) !== undefined;
}

/** Runs a change that may take access away, unless it takes the last admin's. It applies to requests under way too. */
export async function reduceAccess<Result>(auth: Auth, change: (tx: Queries) => Promise<Result>): Promise<Result> {
  const result = await writeAccess(auth, async (tx) => {
    const before = await anAdminCanSignIn(auth, tx);
    const result = await change(tx);
    if (!before || (await anAdminCanSignIn(auth, tx))) return result;
    throw new PermissionDeniedError("That would leave no admin with a lasting way to sign in.", {
      hint: "Make someone else an admin first, or run `tome admin token` on the server for another token.",
    });
  });
  announceAccessChange(auth);
  return result;
}
