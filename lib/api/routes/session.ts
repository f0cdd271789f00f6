import { sessionInfo } from "../../auth/principal.ts";
import { createLink, signIn, signOut } from "../../auth/sessions.ts";
import { isoTime } from "../../core/time.ts";
import * as wire from "../../core/wire/session.ts";
import { checkOrigin, clearSessionCookie, setSessionCookie } from "../cookies.ts";
import { addressOf } from "../gate.ts";
import { defineRoute } from "../route.ts";

export const sessionRoutes = [
  defineRoute({
    name: "session.create",
    method: "POST",
    path: "/session",
    summary: "Sign in",
    description: "Exchanges a token, or a one-time link's secret, for the sign-in cookie.",
    permission: "public",
    body: wire.sessionRequest,
    answer: wire.sessionInfo,
    async handle({ http, services, body }) {
      checkOrigin(http, services);
      const session = await signIn(services.auth, body.token.trim(), addressOf(http));
      setSessionCookie(http, services, session);
      return sessionInfo(session.principal);
    },
  }),

  defineRoute({
    name: "session.info",
    method: "GET",
    path: "/session",
    summary: "Describe the caller",
    permission: "viewer",
    answer: wire.sessionInfo,
    handle: async ({ principal }) => sessionInfo(principal),
  }),

  defineRoute({
    name: "session.delete",
    method: "DELETE",
    path: "/session",
    summary: "Sign out",
    description: "Ends the sign-in cookie. A token is left as it is.",
    permission: "viewer",
    async handle({ http, services, principal, browser }) {
      if (browser) await signOut(services.auth, principal);
      clearSessionCookie(http, services);
    },
  }),

  defineRoute({
    name: "session.createLink",
    method: "POST",
    path: "/session/links",
    summary: "Make a one-time sign-in link",
    description: "It lasts an hour, and gives the caller's own role, scope and expiry.",
    permission: "viewer",
    answer: wire.signInLink,
    status: 201,
    async handle({ services, principal }) {
      const { secret, expiresAt } = await createLink(services.auth, principal);
      return { token: secret, expiresAt: isoTime(expiresAt ?? 0) };
    },
  }),

  defineRoute({
    name: "session.methods",
    method: "GET",
    path: "/session/methods",
    summary: "List the ways to sign in",
    permission: "public",
    answer: wire.signInMethods,
    handle: async ({ services }) => ({ singleSignOn: services.auth.provider?.settings.name ?? null }),
  }),
];
