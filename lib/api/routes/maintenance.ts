import { requireUnscoped } from "../../auth/principal.ts";
import { checkReport, checkRequest, collectionReport, collectionRequest } from "../../core/wire/maintenance.ts";
import { check } from "../../engine/check/check.ts";
import { collectGarbage } from "../../engine/collection/collect.ts";
import { purgeVolume } from "../../engine/collection/purge.ts";
import { environmentQuery } from "../dispatch.ts";
import { findInScope } from "../gate.ts";
import { defineRoute } from "../route.ts";

export const maintenanceRoutes = [
  defineRoute({
    name: "volumes.purge",
    method: "POST",
    path: "/volumes/{volume}/purge",
    summary: "Purge a volume's history",
    description: "Only the head stays. Packs are rewritten so that the rest is really gone.",
    permission: "admin",
    answer: collectionReport,
    handle: ({ engine, actor, volume }) => purgeVolume(engine, actor, volume),
  }),

  defineRoute({
    name: "storage.check",
    method: "POST",
    path: "/check",
    summary: "Check stored data",
    permission: "admin",
    query: environmentQuery,
    body: checkRequest,
    answer: checkReport,
    async handle({ services, engine, principal, environment, body }) {
      if (body.volume === undefined) requireUnscoped(principal, "check every volume");
      const volume =
        body.volume === undefined ? undefined : await findInScope(services, principal, body.volume, environment);
      return check(engine, { volume, readData: body.readData });
    },
  }),

  defineRoute({
    name: "storage.collect",
    method: "POST",
    path: "/gc",
    summary: "Collect expired history and abandoned uploads",
    permission: "admin",
    unscoped: true,
    body: collectionRequest,
    answer: collectionReport,
    handle: ({ engine, body }) => collectGarbage(engine, body),
  }),
];
