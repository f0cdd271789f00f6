import { z } from "zod";
import { AUDIT_ACTIONS, type AuditAction } from "../audit.ts";
import { count, pageQuery, text, time } from "./common.ts";

export const auditEvent = z
  .object({
    id: count,
    createdAt: time,
    action: z.enum(Object.keys(AUDIT_ACTIONS) as [AuditAction, ...AuditAction[]]),
    actor: z.string().nullable().describe("The person; null for a stranger"),
    token: z.string().nullable().describe("The name of the token that they used"),
    address: z.string().nullable().describe("Their IP address"),
    target: z.string().nullable().describe("The name that the volume, token or person had then"),
    volume: z.string().nullable().describe("The volume's id"),
    environment: z.string().nullable(),
    detail: z.record(z.string(), z.unknown()),
  })
  .meta({ id: "AuditEvent" });

export const auditQuery = pageQuery.extend({
  action: text(64).optional().describe("An action, or a kind of them: `volume`, `token`, `session`, `person`"),
  actor: text(255).optional().describe("A person's name"),
  volume: text(64).optional().describe("A volume's id, or a name that one had"),
  search: text(255).optional().describe("Part of an actor, token, target or address"),
  since: z
    .union([z.iso.datetime({ offset: true }), z.iso.date()], { error: "must be an ISO 8601 date or time" })
    .optional(),
});

export type AuditEvent = z.output<typeof auditEvent>;
export type AuditQuery = z.output<typeof auditQuery>;
