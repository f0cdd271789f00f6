import { formatBytes, formatCount } from "./format.ts";
import { MiB } from "./limits.ts";
import type { AuditEvent } from "./wire/audit.ts";

/** Every action in the audit log, with the words that come before its target. */
export const AUDIT_ACTIONS = {
  "volume.created": "Created the volume",
  "volume.renamed": "Renamed a volume to",
  "volume.updated": "Changed the volume",
  "volume.deleted": "Deleted the volume",
  "volume.purged": "Purged the history of",
  "token.created": "Created the token",
  "token.revoked": "Revoked the token",
  "session.started": "Signed in",
  "session.ended": "Signed out",
  "session.refused": "Failed to sign in",
  "session.linked": "Made a sign-in link",
  "person.added": "Added",
  "person.changed": "Changed the role of",
  "person.removed": "Removed",
  "defaults.changed": "Changed the defaults for new volumes",
} as const;

export type AuditAction = keyof typeof AUDIT_ACTIONS;

const PHRASES: Record<string, (value: unknown) => string> = {
  from: (earlier) => `was ${earlier ?? "without access"}`,
  role: (role) => String(role ?? "no access"),
  method: (method) => `by ${method}`,
  reason: String,
  owner: (owner) => `owned by ${owner}`,
  descendants: (count) => `with ${formatCount(Number(count), "token")} made from it`,
  commits: (count) => formatCount(Number(count), "commit"),
  quotaMiB: (quota) => (quota ? `quota ${formatBytes(Number(quota) * MiB)}` : "no quota"),
  retentionDays: (days) => `retention ${formatCount(Number(days), "day")}`,
  version: (version) => `version ${version}`,
  labels: () => "labels",
  usedBytes: (bytes) => formatBytes(Number(bytes)),
  fileCount: (count) => formatCount(Number(count), "file"),
};

/** What a person reading the log wants of an event's `detail`. */
export function describeDetail({ detail }: Pick<AuditEvent, "detail">): string {
  return Object.entries(detail)
    .flatMap(([name, value]) => PHRASES[name]?.(value) ?? [])
    .join(", ");
}

export function describeTarget({ target, volume, environment }: AuditEvent): string {
  return volume ? `${environment}/${target ?? volume}` : (target ?? "");
}
