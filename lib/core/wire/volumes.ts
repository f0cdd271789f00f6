import { z } from "zod";
import { LIMITS } from "../limits.ts";
import { commitNumber, count, pageQuery, text, time } from "./common.ts";

const version = z.literal([1, 2]);
const labelKey = z
  .string()
  .max(LIMITS.labelKeyLength)
  .regex(
    /^[A-Za-z0-9][\w./-]*$/,
    'a label\'s key has letters, digits, ".", "_", "-" and "/", starting with a letter or digit',
  );
const labelValue = text(LIMITS.labelValueLength);
const quotaMiB = count
  .max(2 ** 32)
  .nullable()
  .describe("0 or null for none");
const retentionDays = z.number().min(0).max(LIMITS.retentionDays);

export const volumeInfo = z
  .object({
    id: z.string(),
    name: z.string().nullable().describe("null for an ephemeral volume"),
    environment: z.string(),
    version,
    createdAt: time,
    createdBy: z.string(),
    updatedAt: time,
    labels: z.record(z.string(), z.string()),
    quotaMiB: count.nullable(),
    retentionDays,
    usedBytes: count.describe("The size of the files at the head, which the quota counts"),
    storedBytes: count.describe("The size of the distinct blocks kept, history included"),
    fileCount: count,
    head: commitNumber,
  })
  .meta({ id: "Volume" });

export const newVolume = z.strictObject({
  name: z.string().optional().describe("Needed unless the volume is ephemeral"),
  ephemeral: z.boolean().optional().describe("Nameless, unlisted, and deleted when its heartbeat lapses"),
  version: version.optional(),
  quotaMiB: quotaMiB.optional(),
  retentionDays: retentionDays.optional(),
  labels: z.record(labelKey, labelValue).optional(),
  allowExisting: z.boolean().optional().describe("Answer with the volume of that name if there is one"),
});

export const volumeChanges = z.strictObject({
  name: z.string().optional(),
  version: version.optional().describe("Only upwards"),
  quotaMiB: quotaMiB.optional(),
  retentionDays: retentionDays.optional(),
  labels: z.record(labelKey, labelValue.nullable()).optional().describe("Merged in; null removes a label"),
});

export const volumesQuery = pageQuery.extend({
  env: z.string().optional(),
  label: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe("`KEY=VALUE` or `KEY`; when repeated, all must match"),
  createdBefore: z.string().optional().describe("An ISO 8601 date or time"),
});

export const environmentInfo = z.object({ name: z.string(), volumeCount: count }).meta({ id: "Environment" });

export const usage = z
  .object({
    usedBytes: count,
    storedBytes: count,
    historyBytes: count.describe("The stored bytes that no file at the head needs, which a purge would free"),
    oldestCommit: commitNumber,
  })
  .meta({ id: "Usage" });

export const lease = z.object({ expiresAt: time, leaseSeconds: count.describe("Renew well within this time") });

export const mountRequest = z.strictObject({
  host: text(255),
  path: text(LIMITS.pathBytes).describe("The directory on that host"),
  subPath: z.string().optional(),
  readOnly: z.boolean().optional(),
  commit: commitNumber.optional().describe("The commit shown, which is retained; the head by default"),
});

export const mountInfo = lease
  .extend({
    id: z.string(),
    host: z.string(),
    path: z.string(),
    subPath: z.string(),
    readOnly: z.boolean(),
    commit: commitNumber,
    createdAt: time,
    createdBy: z.string(),
  })
  .meta({ id: "Mount" });

export const volumeEvent = z
  .object({
    type: z.enum(["created", "updated", "deleted", "commit", "mounts"]),
    volume: z.string().describe("The volume's id"),
    environment: z.string(),
    head: commitNumber,
  })
  .meta({ id: "Event" });

export type VolumeInfo = z.output<typeof volumeInfo>;
export type NewVolume = z.output<typeof newVolume>;
export type VolumeChanges = z.output<typeof volumeChanges>;
export type VolumesQuery = z.output<typeof volumesQuery>;
export type EnvironmentInfo = z.output<typeof environmentInfo>;
export type Usage = z.output<typeof usage>;
export type Lease = z.output<typeof lease>;
export type MountRequest = z.output<typeof mountRequest>;
export type MountInfo = z.output<typeof mountInfo>;
export type VolumeEvent = z.output<typeof volumeEvent>;
