import { z } from "zod";
import { batchOf, commitNumber, hash } from "./common.ts";
import { blockRef } from "./entries.ts";

export const blockQuestion = z.strictObject({ hashes: batchOf(hash) });
export const missingBlocks = z.object({ missing: z.array(hash) });
export const storedBlocks = z.object({ blocks: z.array(blockRef).describe("In the order sent") });

export const blockReadRequest = z.strictObject({
  hashes: batchOf(hash),
  at: commitNumber.optional().describe("The commit being downloaded, to keep it retained meanwhile"),
});

export type BlockReadRequest = z.output<typeof blockReadRequest>;
