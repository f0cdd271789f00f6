import { z } from "zod";
import { LIMITS } from "../limits.ts";
import { batchOf, commitNumber, count, flag, hash, numeral, pageOf, pageQuery, path, text } from "./common.ts";

export const blockRef = z.object({ hash, size: z.int().min(1).max(LIMITS.blockBytes) }).meta({ id: "Block" });

export const entry = z
  .object({
    path: z.string(),
    type: z.enum(["file", "directory", "symlink", "fifo", "socket"]),
    size: count.describe("For a directory, the total of the files below it"),
    mtime: z.number().describe("Seconds since 1970, to the millisecond"),
    mode: count.describe("Permission bits"),
    etag: z.string().describe("Changes with a file's bytes, a link's target, or anything below a directory"),
    target: z.string().optional().describe("Symlinks only"),
    linkId: z.string().optional().describe("The same for hard links to one file"),
    fileCount: count.optional().describe("Directories only: the files below, at any depth"),
    blocks: z.array(blockRef).optional().describe("Files only, when asked for"),
  })
  .meta({ id: "Entry" });

export const atQuery = z.object({ at: numeral().optional().describe("A retained commit; the head by default") });
export const blocksFlag = flag.optional().describe("Give each file's blocks");

export const entriesQuery = pageQuery.extend({
  ...atQuery.shape,
  path: path.optional(),
  recursive: flag.optional().describe("Depth first, each directory before its contents"),
  glob: text(LIMITS.globLength).optional().describe("Matched against paths relative to `path`"),
  search: text(LIMITS.searchLength).optional().describe("Part of a name, in any letter case and Unicode form"),
  sort: z.enum(["name", "size", "mtime"]).optional().describe("Directories come first in every order"),
  order: z.enum(["asc", "desc"]).optional(),
  offset: numeral().optional().describe("Skips entries of a plain directory listing, for scroll bars; pass `at` too"),
  blocks: blocksFlag,
});

export const entriesPage = pageOf(entry).extend({
  commit: commitNumber.describe("The commit listed; later pages keep to it"),
  total: count.nullable().describe("The entries on all pages, where that is known without a scan"),
});

export const lookupRequest = z.strictObject({
  paths: batchOf(path),
  at: commitNumber.optional(),
  blocks: z.boolean().optional(),
});

export const lookupResult = z.object({
  commit: commitNumber,
  items: z.array(entry.nullable()).describe("One for each path, null where nothing is there"),
});

export type BlockRef = z.output<typeof blockRef>;
export type Entry = z.output<typeof entry>;
export type EntryType = Entry["type"];
export type EntriesQuery = z.output<typeof entriesQuery>;
export type EntriesPage = z.output<typeof entriesPage>;
export type LookupRequest = z.output<typeof lookupRequest>;
export type LookupResult = z.output<typeof lookupResult>;
