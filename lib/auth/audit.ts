import { sql } from "kysely";
import { AUDIT_ACTIONS, type AuditAction } from "../core/audit.ts";
import { InvalidArgumentError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import { isoTime } from "../core/time.ts";
import type { AuditEvent, AuditQuery } from "../core/wire/audit.ts";
import type { Queries } from "../store/database.ts";
import { type Auth, writeAccess } from "./auth.ts";
import type { Principal } from "./principal.ts";

type Happening = Pick<AuditEvent, "action"> & Partial<Pick<AuditEvent, "target" | "volume" | "environment" | "detail">>;

/** Call it in the transaction that makes the change, so that the log has exactly what happened. */
export async function record({ db }: Auth, tx: Queries, by: Principal, { detail = {}, ...what }: Happening) {
  const who = { actor: by.name, token: by.source.name, address: by.address };
  await db.dialect.insertMany(tx, "audit", [{ at: db.now(), ...who, ...what, detail: JSON.stringify(detail) }]);
}

/** Strangers cause these, so only as many are written as the throttle allows. */
export async function recordRefusal(auth: Auth, address: string | null, why: { reason: string; actor?: string }) {
  if (!auth.throttle.mayRecord(`${address} ${why.actor}`)) return;
  const { reason, actor } = why;
  const row = { at: auth.db.now(), actor, address, detail: JSON.stringify({ reason }) };
  await writeAccess(auth, (tx) =>
    tx
      .insertInto("audit")
      .values({ ...row, action: "session.refused" })
      .execute(),
  );
}

function actionsNamed(name: string): AuditAction[] {
  const all = Object.keys(AUDIT_ACTIONS) as AuditAction[];
  const actions = all.filter((action) => action === name || action.startsWith(`${name}.`));
  if (actions.length > 0) return actions;
  throw new InvalidArgumentError(`${quoted(name)} is not an action.`, {
    hint: `Give one of these, or the word before its dot: ${all.join(", ")}.`,
  });
}

/** Newest first. A caller with a scope gets only the events of volumes in it. */
export async function readAudit(
  { db }: Auth,
  caller: Principal,
  { action, actor, volume, search, since }: AuditQuery,
  page: { before: number; count: number },
): Promise<AuditEvent[]> {
  let query = db.scan.selectFrom("audit").selectAll().where("id", "<", page.before);
  if (caller.environment !== null) query = query.where("environment", "=", caller.environment);
  if (caller.volumes !== null) query = query.where("volume", "in", db.dialect.list(caller.volumes));
  if (action) query = query.where("action", "in", actionsNamed(action));
  if (actor) query = query.where("actor", "=", actor);
  if (since) query = query.where("at", ">=", Date.parse(since));
  if (volume) {
    const everNamed = db.scan
      .selectFrom("audit")
      .select("volume")
      .where((where) => where.or({ target: volume, volume }));
    query = query.where("volume", "in", everNamed);
  }
  if (search) {
    const columns = ["actor", "token", "target", "address"].map((name) => sql`coalesce(${sql.ref(name)}, '')`);
    const words = sql.join(columns, sql` || ' ' || `);
    // SQLite lowers only ASCII, so other letters are found as they were typed.
    const tests = [db.dialect.contains(sql`lower(${words})`, search.toLowerCase()), db.dialect.contains(words, search)];
    query = query.where((where) => where.or(tests));
  }
  const rows = await query.orderBy("id", "desc").limit(page.count).execute();
  return rows.map(({ at, ...row }) => ({ ...row, createdAt: isoTime(at), detail: JSON.parse(row.detail) }));
}
