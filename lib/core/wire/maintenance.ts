import { z } from "zod";
import { commitNumber, count } from "./common.ts";

export const checkRequest = z.strictObject({
  volume: z.string().max(64).optional().describe("An id, or a name with `?env=`; every volume by default"),
  readData: z.boolean().optional().describe("Also read and hash every block"),
});

const checkFinding = z.object({
  volume: z.string().describe("Its name, or its id when it has none"),
  environment: z.string(),
  kind: z.enum(["structure", "totals", "content"]),
  detail: z.string(),
  path: z.string().optional(),
  commit: commitNumber.optional().describe("The newest commit that has the damaged file"),
});

export const checkReport = z
  .object({
    ok: z.boolean(),
    volumes: count,
    entries: count,
    blocks: count,
    bytesRead: count,
    problems: z.array(checkFinding),
  })
  .meta({ id: "CheckReport" });

export const collectionRequest = z.strictObject({ dryRun: z.boolean().optional() });

export const collectionReport = z
  .object({
    dryRun: z.boolean(),
    commitsExpired: count,
    blocksRemoved: count,
    packsRemoved: count,
    packsRewritten: count,
    bytesFreed: count,
  })
  .meta({ id: "CollectionReport" });

export type CheckRequest = z.output<typeof checkRequest>;
export type CheckFinding = z.output<typeof checkFinding>;
export type CheckReport = z.output<typeof checkReport>;
export type CollectionReport = z.output<typeof collectionReport>;
