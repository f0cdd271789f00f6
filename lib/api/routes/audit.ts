import { readAudit } from "../../auth/audit.ts";
import { DEFAULT_PAGE_ITEMS } from "../../core/limits.ts";
import { auditEvent, auditQuery } from "../../core/wire/audit.ts";
import { pageOf } from "../../core/wire/common.ts";
import { decodeCursor, numberCursor, pageFrom } from "../../engine/cursors.ts";
import { defineRoute } from "../route.ts";

export const auditRoute = defineRoute({
  name: "audit.list",
  method: "GET",
  path: "/audit",
  summary: "Read the audit log",
  description: "Newest first. A token with a scope gets only the events of volumes in it.",
  permission: "admin",
  query: auditQuery,
  answer: pageOf(auditEvent),
  async handle({ services, principal, query }) {
    const { cursor, limit = DEFAULT_PAGE_ITEMS } = query;
    const before = decodeCursor(cursor, numberCursor) ?? Number.MAX_SAFE_INTEGER;
    const events = await readAudit(services.auth, principal, query, { before, count: limit + 1 });
    return pageFrom(events, limit, ({ id }) => id);
  },
});
