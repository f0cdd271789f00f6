import { z } from "zod";
import { ERROR_STATUS, type ErrorCode } from "../errors.ts";
import { LIMITS } from "../limits.ts";

/** Text that both databases can hold. */
export const text = (maxLength: number) =>
  z
    .string()
    .max(maxLength)
    .refine((value) => value.isWellFormed() && !value.includes("\0"), "must be Unicode text without NUL");

export const count = z.int().nonnegative();
export const time = z.iso.datetime();
export const commitNumber = count.describe("A commit's number");
export const hash = z.string().regex(/^[0-9a-f]{64}$/, "must be a SHA-256 in lower-case hex");
export const path = z.string().describe("A path from the volume's root; the leading `/` is optional");
export const leaseId = z
  .string()
  .regex(/^[\w-]{8,64}$/, 'must be 8 to 64 letters, digits, "-" or "_"')
  .describe("Chosen at random by the caller");
export const batchOf = <Item extends z.ZodType>(item: Item) => z.array(item).max(LIMITS.batchItems);

/** `true` or `false` in a query string. */
export const flag = z.union([z.boolean(), z.stringbool({ truthy: ["true", "1", ""], falsy: ["false", "0"] })], {
  error: "must be true or false",
});

/** A whole number in a query string or a path. */
export const numeral = (schema: z.ZodNumber = count) =>
  z.preprocess((value) => (typeof value === "string" && /^-?\d+$/.test(value) ? Number(value) : value), schema);

export const pageQuery = z.object({
  limit: numeral(z.int().min(1).max(LIMITS.pageItems)).optional(),
  cursor: z.string().optional().describe("The `nextCursor` of the page before"),
});

export const pageOf = <Item extends z.ZodType>(item: Item) =>
  z.object({ items: z.array(item), nextCursor: z.string().nullable() });

export const errorCode = z.enum(Object.keys(ERROR_STATUS) as [ErrorCode]).meta({ id: "ErrorCode" });

export const problem = z
  .looseObject({
    status: z.int(),
    code: errorCode,
    detail: z.string(),
    hint: z.string().optional(),
    path: z.string().optional(),
  })
  .meta({ id: "Problem" });

export type PageQuery = z.output<typeof pageQuery>;

export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}
