import { DAY } from "../core/time.ts";
import { type Auth, writeAccess } from "./auth.ts";

const REFUSALS_KEPT = 30 * DAY;

/** Removes expired secrets, and old failed sign-ins. The rest of the audit log is kept for good. */
export function tidyAccess(auth: Auth): Promise<void> {
  return writeAccess(auth, async (tx) => {
    const now = auth.db.now();
    // Nothing expires later than its parent, so this leaves no orphan.
    await tx.deleteFrom("tokens").where("expiresAt", "<=", now).execute();
    await tx
      .deleteFrom("audit")
      .where("action", "=", "session.refused")
      .where("at", "<", now - REFUSALS_KEPT)
      .execute();
  });
}
