import { UnauthenticatedError } from "../core/errors.ts";
import { HOUR } from "../core/time.ts";
import type { Queries } from "../store/database.ts";
import { record, recordRefusal } from "./audit.ts";
import { type Auth, announceAccessChange, writeAccess } from "./auth.ts";
import { identify } from "./authenticate.ts";
import type { Principal } from "./principal.ts";
import { confirmCaller, consume, issue, type Secret } from "./secrets.ts";

export interface Session extends Secret {
  principal: Principal;
}

export async function startSession(auth: Auth, tx: Queries, from: Principal, method: string): Promise<Session> {
  const { secret, expiresAt } = await issue(auth, tx, from, { kind: "session", lifetime: auth.sessionMilliseconds });
  await tx.updateTable("people").set({ signedInAt: auth.db.now() }).where("id", "=", from.id).execute();
  await record(auth, tx, from, { action: "session.started", detail: { method } });
  return { secret, expiresAt, principal: { ...from, expiresAt } };
}

/** Exchanges a token or a link's secret for a sign-in. A link works once. */
export async function signIn(auth: Auth, secret: string, address: string | null): Promise<Session> {
  const link = await identify(auth, secret, "link", address);
  const from = link ?? (await identify(auth, secret, "token", address));
  const session =
    from &&
    (await writeAccess(auth, async (tx) => {
      if (!link) await confirmCaller(tx, from);
      else if (!(await consume(tx, link))) return undefined;
      return startSession(auth, tx, from, link ? "link" : "token");
    }));
  if (session) return session;
  await recordRefusal(auth, address, { reason: "wrong token or link" });
  auth.throttle.countFailure(address, secret);
  throw new UnauthenticatedError("That token or link is wrong, used or expired.", {
    hint: "`tome dashboard` makes a new link. On the server, `tome admin token` recovers access.",
  });
}

export async function signOut(auth: Auth, session: Principal): Promise<void> {
  await writeAccess(auth, async (tx) => {
    if (await consume(tx, session)) await record(auth, tx, session, { action: "session.ended" });
  });
  announceAccessChange(auth);
}

export function createLink(auth: Auth, caller: Principal): Promise<Secret> {
  return writeAccess(auth, async (tx) => {
    await confirmCaller(tx, caller);
    await record(auth, tx, caller, { action: "session.linked" });
    return issue(auth, tx, caller, { kind: "link", lifetime: HOUR });
  });
}
