import { z } from "zod";
import { ACCESS_LIMITS } from "../access-limits.ts";
import { text, time } from "./common.ts";
import { role } from "./session.ts";

export const accessName = text(ACCESS_LIMITS.nameLength).regex(
  /^(?![\s.])[^\p{Cc}\p{Cf}]+(?<!\s)$/u,
  "must be visible text that does not start with a dot and has no space at either end",
);

export const tokenInfo = z
  .object({
    id: z.string(),
    name: z.string(),
    owner: z.string(),
    role: role.nullable().describe("The role in force, which is never above its owner's; null while they have none"),
    environment: z.string().nullable().describe("The only environment in scope, if limited"),
    volumes: z.array(z.string()).nullable().describe("The ids of the only volumes in scope, if limited"),
    parent: z.string().nullable().describe("The id of the token that it was made with, and ends with"),
    current: z.boolean().describe("Whether this request rests on it"),
    createdAt: time,
    expiresAt: time.nullable(),
    usedAt: time.nullable().describe("To within ten minutes"),
  })
  .meta({ id: "Token" });

export const newToken = z.strictObject({
  name: accessName,
  role,
  environment: z.string().optional().describe("Limits it to one environment"),
  volumes: z
    .array(z.string())
    .min(1)
    .max(ACCESS_LIMITS.tokenVolumes)
    .optional()
    .describe("Limits it to these volumes, given by id or name and kept by id"),
  expiresInSeconds: z.number().positive().max(ACCESS_LIMITS.tokenSeconds).optional(),
});

export const createdToken = tokenInfo.extend({ secret: z.string().describe("Shown this once") });

export type TokenInfo = z.output<typeof tokenInfo>;
export type NewToken = z.output<typeof newToken>;
export type CreatedToken = z.output<typeof createdToken>;
