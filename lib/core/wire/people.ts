import { z } from "zod";
import { ROLES } from "../roles.ts";
import { time } from "./common.ts";
import { role } from "./session.ts";
import { accessName } from "./tokens.ts";

export const personInfo = z
  .object({
    id: z.string(),
    name: z.string(),
    role: role.nullable().describe("null for no access"),
    roleFrom: z.enum(["built-in", "admin", "provider"]).describe("Who decides the role"),
    singleSignOn: z.boolean().describe("Whether they have signed in through the provider"),
    createdAt: time,
    signedInAt: time.nullable(),
  })
  .meta({ id: "Person" });

export const newPerson = z.strictObject({
  name: accessName.describe("If it is an email address, its owner can use single sign-on"),
  role,
});

export const personChanges = z.strictObject({
  role: z
    .enum([...ROLES, "none", "provider"])
    .describe("`none` suspends them and their tokens; `provider` leaves the role to single sign-on again"),
});

export type PersonInfo = z.output<typeof personInfo>;
export type NewPerson = z.output<typeof newPerson>;
export type PersonChanges = z.output<typeof personChanges>;
