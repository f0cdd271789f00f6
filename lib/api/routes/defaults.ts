import { changeVolumeDefaults, readVolumeDefaults } from "../../auth/volume-defaults.ts";
import { defaultsChanges, volumeDefaults } from "../../core/wire/defaults.ts";
import { defineRoute } from "../route.ts";

export const defaultsRoutes = [
  defineRoute({
    name: "defaults.info",
    method: "GET",
    path: "/defaults",
    summary: "Read the quota and retention that new volumes get",
    permission: "viewer",
    answer: volumeDefaults,
    handle: ({ engine }) => readVolumeDefaults(engine.db.read),
  }),

  defineRoute({
    name: "defaults.update",
    method: "PATCH",
    path: "/defaults",
    summary: "Change the quota and retention that new volumes get",
    permission: "admin",
    unscoped: true,
    body: defaultsChanges,
    answer: volumeDefaults,
    handle: ({ services, principal, body }) => changeVolumeDefaults(services.auth, principal, body),
  }),
];
