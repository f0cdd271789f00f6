import { sessionInfo } from "../../auth/principal.ts";
import { isoTime } from "../../core/time.ts";
import * as wire from "../../core/wire/session.ts";
import { checkOrigin, clearSessionCookie, setSessionCookie } from "../cookies.ts";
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
      const session = await services.auth.signIn(body.token.trim());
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
    permission: "viewer",
    async handle({ http, services, principal, browser }) {
      if (browser) await services.auth.revoke(principal);
      clearSessionCookie(http);
    },
  }),

  defineRoute({
    name: "session.link",
    method: "POST",
    path: "/session/links",
    summary: "Make a one-time sign-in link",
    permission: "viewer",
    answer: wire.signInLink,
    status: 201,
    async handle({ services, principal }) {
      const { secret, expiresAt } = await services.auth.issue("link", principal);
      return { token: secret, expiresAt: isoTime(expiresAt ?? 0) };
    },
  }),
];
