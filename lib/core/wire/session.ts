import { z } from "zod";
import { ROLES } from "../roles.ts";
import { time } from "./common.ts";

export const role = z.enum(ROLES);

export const sessionRequest = z.strictObject({
  token: z.string().max(1024).describe("A token, or a one-time link's secret"),
});

export const sessionInfo = z
  .object({
    name: z.string().describe("The person signed in"),
    role,
    environment: z.string().nullable().describe("The only environment in scope, if limited"),
    volumes: z.array(z.string()).nullable().describe("The ids of the only volumes in scope, if limited"),
    expiresAt: time.nullable(),
  })
  .meta({ id: "Session" });

export const signInLink = z.object({
  token: z.string().describe("Works once: open `/login#token=…`"),
  expiresAt: time,
});

export const signInMethods = z.object({
  singleSignOn: z.string().nullable().describe("The provider's name, if single sign-on is set up"),
});

/** Why single sign-on came back to the sign-in page, as its `error` parameter. */
export type SignOnFailure = "unreachable" | "expired" | "denied" | "failed" | "no-role";
export type SignInMethods = z.output<typeof signInMethods>;
export type SessionInfo = z.output<typeof sessionInfo>;
export type SignInLink = z.output<typeof signInLink>;
