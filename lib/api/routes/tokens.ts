import { z } from "zod";
import { createToken, revokeToken, tokenInfo, visibleTokens } from "../../auth/tokens.ts";
import { DEFAULT_PAGE_ITEMS } from "../../core/limits.ts";
import { checkEnvironmentName } from "../../core/names.ts";
import { SECOND } from "../../core/time.ts";
import { pageOf, pageQuery } from "../../core/wire/common.ts";
import * as wire from "../../core/wire/tokens.ts";
import { decodeCursor, numberCursor, pageFrom } from "../../engine/cursors.ts";
import { environmentQuery } from "../dispatch.ts";
import { findInScope } from "../gate.ts";
import { defineRoute } from "../route.ts";

export const tokenRoutes = [
  defineRoute({
    name: "tokens.list",
    method: "GET",
    path: "/tokens",
    summary: "List tokens",
    description:
      "Newest first: your own, or everyone's for an admin. A token with fewer rights than its owner sees only " +
      "itself and those made with it.",
    permission: "viewer",
    query: pageQuery,
    answer: pageOf(wire.tokenInfo),
    async handle({ services, principal, query: { cursor, limit = DEFAULT_PAGE_ITEMS } }) {
      const before = decodeCursor(cursor, numberCursor) ?? Infinity;
      const rows = (await visibleTokens(services.auth, principal)).filter(({ key }) => key < before);
      const { items, nextCursor } = pageFrom(rows, limit, ({ key }) => key);
      return { items: items.map((row) => tokenInfo(row, principal)), nextCursor };
    },
  }),

  defineRoute({
    name: "tokens.create",
    method: "POST",
    path: "/tokens",
    summary: "Create a token",
    description: "Never above the caller's rights. One made with a token inherits its scope, expiry and revocation.",
    permission: "viewer",
    query: environmentQuery,
    body: wire.newToken,
    answer: wire.createdToken,
    status: 201,
    async handle({ services, principal, environment: lookIn, body: { name, role, environment, ...body } }) {
      if (environment !== undefined) checkEnvironmentName(environment);
      const reach = { ...principal, environment: principal.environment ?? environment ?? null };
      const ids = new Set<string>();
      for (const volume of body.volumes ?? []) {
        ids.add((await findInScope(services, reach, volume, environment ?? lookIn)).id);
      }
      const lifetime = body.expiresInSeconds && body.expiresInSeconds * SECOND;
      const volumes = body.volumes && [...ids];
      return createToken(services.auth, principal, { name, role, environment, volumes, lifetime });
    },
  }),

  defineRoute({
    name: "tokens.revoke",
    method: "DELETE",
    path: "/tokens/{token}",
    summary: "Revoke a token",
    description: "With it end the cookies, links and tokens that came from it, and its requests under way.",
    permission: "viewer",
    params: z.object({ token: wire.accessName.describe("Its id or name") }),
    handle: ({ services, principal, params }) => revokeToken(services.auth, principal, params.token),
  }),
];
