import { z } from "zod";
import { commitNumber, count, numeral, pageOf, pageQuery, path, time } from "./common.ts";
import { blocksFlag, entry } from "./entries.ts";

export const action = z.object({
  action: z.enum(["added", "modified", "removed", "moved", "copied", "linked", "restored"]),
  path: z.string(),
  from: z.string().optional(),
});

export const commitInfo = z
  .object({
    commit: commitNumber,
    createdAt: time,
    createdBy: z.string(),
    actions: z.array(action).describe("The first 20 things that it did; a diff has everything"),
    actionCount: count,
    usedBytes: count,
    fileCount: count,
    entry: entry.nullable().optional().describe("With `path`: what the commit left there"),
  })
  .meta({ id: "Commit" });

export const commitsQuery = pageQuery.extend({
  at: numeral().optional().describe("The newest commit to list; the head by default"),
  path: path.optional().describe("Only commits that changed this path"),
});

export const change = z
  .object({
    path: z.string(),
    change: z.enum(["added", "modified", "removed"]),
    before: entry.nullable(),
    after: entry.nullable(),
  })
  .meta({ id: "Change" });

export const diffQuery = pageQuery.extend({
  from: numeral(),
  to: numeral().optional().describe("The head by default"),
  path: path.optional(),
  blocks: blocksFlag,
});

export const diffPage = pageOf(change).extend({ from: commitNumber, to: commitNumber });

export const deletedEntry = z
  .object({
    entry,
    commit: commitNumber.describe("The commit that removed it; restore it from the one before"),
    deletedAt: time,
    deletedBy: z.string(),
  })
  .meta({ id: "DeletedEntry" });

export type Action = z.output<typeof action>;
export type CommitInfo = z.output<typeof commitInfo>;
export type CommitsQuery = z.output<typeof commitsQuery>;
export type Change = z.output<typeof change>;
export type DiffQuery = z.output<typeof diffQuery>;
export type DiffPage = z.output<typeof diffPage>;
export type DeletedEntry = z.output<typeof deletedEntry>;
