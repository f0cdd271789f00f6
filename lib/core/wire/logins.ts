import { z } from "zod";
import { text } from "./common.ts";

export const loginCode = z
  .string()
  .regex(/^\s*([A-Za-z0-9]{4}[- ]?){3}\s*$/, "must be twelve letters and digits, as `tome login` shows them");

export const startedLogin = z.object({
  code: z.string().describe("For the person to approve at `/authorize?code=…`"),
  secret: z.string().describe("For the program to keep, and ask for its token with"),
});

export const loginAnswer = z.strictObject({ approve: z.boolean() });

export const loginClaim = z.strictObject({
  secret: z.string().min(32).max(128),
  host: text(255).optional().describe("Goes into the token's name"),
});

export const loginOutcome = z.object({ token: z.string().nullable().describe("null while nobody has answered") });

export type StartedLogin = z.output<typeof startedLogin>;
export type LoginClaim = z.output<typeof loginClaim>;
export type LoginOutcome = z.output<typeof loginOutcome>;
