import { z } from "zod";
import { answerLogin, claimLogin, startLogin } from "../../auth/logins.ts";
import * as wire from "../../core/wire/logins.ts";
import { addressOf } from "../gate.ts";
import { defineRoute } from "../route.ts";

export const loginRoutes = [
  defineRoute({
    name: "logins.start",
    method: "POST",
    path: "/logins",
    summary: "Start signing a program in through a browser",
    permission: "public",
    answer: wire.startedLogin,
    handle: async () => startLogin(),
  }),

  defineRoute({
    name: "logins.answer",
    method: "PUT",
    path: "/logins/{code}",
    summary: "Approve or refuse a program's sign-in",
    description: "An approved program gets a token with the caller's role, scope and expiry.",
    permission: "viewer",
    params: z.object({ code: wire.loginCode }),
    body: wire.loginAnswer,
    handle: ({ services, principal, params, body }) => answerLogin(services.auth, principal, params.code, body.approve),
  }),

  defineRoute({
    name: "logins.claim",
    method: "POST",
    path: "/logins/token",
    summary: "Ask for the token of an approved sign-in",
    description: "Ask every second or two. The token is given once; a refusal is `PermissionDenied`.",
    permission: "public",
    body: wire.loginClaim,
    answer: wire.loginOutcome,
    handle: async ({ http, services, body }) => ({ token: await claimLogin(services.auth, body, addressOf(http)) }),
  }),
];
