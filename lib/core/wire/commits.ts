import { z } from "zod";
import { LIMITS } from "../limits.ts";
import { batchOf, commitNumber, count, errorCode, path, text } from "./common.ts";
import { blockRef } from "./entries.ts";
import { lease } from "./volumes.ts";

export const mode = count.max(0o7777);
export const mtime = z.number().min(-8e12).max(8e12).describe("Seconds since 1970; now by default");

const ifMatch = z
  .string()
  .max(1024)
  .optional()
  .describe("The `etag` that the entry must have; it also permits replacing");
const guards = { force: z.boolean().optional(), ifMatch };
const attributes = { mode: mode.optional(), mtime: mtime.optional() };
const transfer = {
  from: path,
  to: path.describe("An existing directory to go into, or else the new name. With a final `/`, only the former."),
  exact: z.boolean().optional().describe("`to` is the new name even if it is a directory"),
  recursive: z.boolean().optional().describe("Needed to copy a directory"),
  ...guards,
  ifMatch: ifMatch.describe("The `etag` of the entry to replace, or of `from` when nothing is in the way"),
};

export const operation = z
  .discriminatedUnion("op", [
    z.strictObject({
      op: z.literal("mkdir"),
      path,
      exclusive: z.boolean().optional().describe("Refuse if the directory is there already"),
      ...attributes,
      ...guards,
      force: guards.force.describe("Set `mode` and `mtime` on an existing directory too"),
    }),
    z.strictObject({
      op: z.literal("remove"),
      path,
      recursive: z.boolean().optional(),
      allowMissing: z.boolean().optional(),
      ...guards,
    }),
    z.strictObject({ op: z.literal("move"), ...transfer }),
    z.strictObject({ op: z.literal("copy"), ...transfer }),
    z.strictObject({
      op: z.literal("put"),
      path,
      blocks: z.array(blockRef).max(LIMITS.fileBlocks),
      ...attributes,
      ...guards,
    }),
    z.strictObject({
      op: z.literal("symlink"),
      path,
      target: text(LIMITS.pathBytes).min(1),
      mtime: mtime.optional(),
      ...guards,
    }),
    z.strictObject({ op: z.literal("mknod"), path, type: z.enum(["fifo", "socket"]), ...attributes, ...guards }),
    z.strictObject({ op: z.literal("link"), from: path, to: path, ...guards }),
    z.strictObject({ op: z.literal("restore"), path, at: commitNumber, ...guards }),
    z
      .strictObject({ op: z.literal("revert"), commit: commitNumber.min(1) })
      .describe("Undoes one commit; `PreconditionFailed` if that would discard a later change"),
  ])
  .meta({ id: "Operation" });

export const commitRequest = z.strictObject({
  operations: batchOf(operation),
  staging: z
    .strictObject({ id: text(64), pages: count.max(LIMITS.stagingPages) })
    .optional()
    .describe("Applies pages 0 to `pages` - 1 of this staging before `operations`, and ends the staging"),
  partial: z.boolean().optional().describe("Leave out operations that conflict with the tree, and report them"),
});

const skippedOperation = z.object({
  operation: count.describe("Its position from 0, staged pages first"),
  code: errorCode,
  detail: z.string(),
  path: z.string().optional(),
});

export const commitResult = z
  .object({
    commit: commitNumber.describe("The new commit, or the head if nothing changed"),
    replaced: z.array(z.string()).describe("The paths whose entries were overwritten"),
    unchanged: z.literal(true).optional().describe("Present when no commit was made"),
    skipped: z.array(skippedOperation).optional().describe("Present with `partial`"),
  })
  .meta({ id: "CommitResult" });

export const stagingRequest = z.strictObject({
  reserveBytes: count.optional().describe("By how much the change will grow the volume"),
  key: text(255).optional().describe("Takes over the reservation of the caller's earlier staging with this key"),
});

export const stagingPage = z.strictObject({ operations: batchOf(operation) });
export const stagingInfo = lease.extend({ id: z.string(), reserveBytes: count }).meta({ id: "Staging" });

export type Operation = z.output<typeof operation>;
export type OperationOf<Kind extends Operation["op"]> = Extract<Operation, { op: Kind }>;
export type CommitRequest = z.output<typeof commitRequest>;
export type SkippedOperation = z.output<typeof skippedOperation>;
export type CommitResult = z.output<typeof commitResult>;
export type StagingRequest = z.output<typeof stagingRequest>;
export type StagingInfo = z.output<typeof stagingInfo>;
