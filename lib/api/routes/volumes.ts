import { z } from "zod";
import { type Principal, requireRole } from "../../auth/principal.ts";
import { readVolumeDefaults } from "../../auth/volume-defaults.ts";
import { InvalidArgumentError, PermissionDeniedError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { flag, pageOf } from "../../core/wire/common.ts";
import * as wire from "../../core/wire/volumes.ts";
import { createVolume } from "../../engine/volumes/create.ts";
import { deleteVolume } from "../../engine/volumes/delete.ts";
import { renewEphemeral } from "../../engine/volumes/leases.ts";
import { listEnvironments, listVolumes } from "../../engine/volumes/list.ts";
import { updateVolume } from "../../engine/volumes/settings.ts";
import { volumeUsage } from "../../engine/volumes/usage.ts";
import { environmentNotFound, labelOf, volumeInfo } from "../../engine/volumes/volume.ts";
import { environmentQuery } from "../dispatch.ts";
import { defineRoute } from "../route.ts";

function checkEnvironment(principal: Principal, environment: string): void {
  if (principal.environment !== null && principal.environment !== environment) throw environmentNotFound(environment);
}

function checkSettings(principal: Principal, { quotaMiB, retentionDays }: wire.VolumeChanges): void {
  if (quotaMiB !== undefined || retentionDays !== undefined)
    requireRole(principal, "admin", "set a quota or retention");
}

export const volumeRoutes = [
  defineRoute({
    name: "environments.list",
    method: "GET",
    path: "/environments",
    summary: "List environments",
    permission: "viewer",
    answer: pageOf(wire.environmentInfo),
    handle: async ({ engine, principal }) => ({ items: await listEnvironments(engine, principal), nextCursor: null }),
  }),

  defineRoute({
    name: "volumes.list",
    method: "GET",
    path: "/volumes",
    summary: "List volumes",
    description: "Those of one environment, newest first.",
    permission: "viewer",
    query: wire.volumesQuery,
    answer: pageOf(wire.volumeInfo),
    handle({ engine, principal, environment, query }) {
      checkEnvironment(principal, environment);
      return listVolumes(engine, principal, { ...query, env: environment });
    },
  }),

  defineRoute({
    name: "volumes.create",
    method: "POST",
    path: "/volumes",
    summary: "Create a volume",
    description: "Only an admin sets a quota or retention, or names an environment that does not exist yet.",
    permission: "editor",
    idempotent: true,
    query: environmentQuery,
    body: wire.newVolume,
    answer: wire.volumeInfo,
    status: 201,
    async handle({ engine, principal, actor, environment, body }) {
      if (principal.volumes !== null)
        throw new PermissionDeniedError("A token that is limited to volumes cannot create one.");
      checkEnvironment(principal, environment);
      checkSettings(principal, body);
      const settings = { ...(await readVolumeDefaults(engine.db.read)), ...body };
      return createVolume(engine, actor, {
        ...settings,
        environment,
        mayCreateEnvironment: principal.role === "admin",
      });
    },
  }),

  defineRoute({
    name: "volumes.info",
    method: "GET",
    path: "/volumes/{volume}",
    summary: "Describe a volume",
    permission: "viewer",
    answer: wire.volumeInfo,
    handle: async ({ volume }) => volumeInfo(volume),
  }),

  defineRoute({
    name: "volumes.update",
    method: "PATCH",
    path: "/volumes/{volume}",
    summary: "Change a volume's name or settings",
    description: "Only an admin renames a volume or sets its quota or retention.",
    permission: "editor",
    idempotent: true,
    body: wire.volumeChanges,
    answer: wire.volumeInfo,
    handle({ engine, principal, actor, volume, body }) {
      if (body.name !== undefined) requireRole(principal, "admin", "rename a volume");
      // A name that is taken would give away a volume outside its scope.
      if (body.name !== undefined && principal.volumes !== null)
        throw new PermissionDeniedError("A token that is limited to volumes cannot rename one.");
      checkSettings(principal, body);
      return updateVolume(engine, actor, volume, body);
    },
  }),

  defineRoute({
    name: "volumes.delete",
    method: "DELETE",
    path: "/volumes/{volume}",
    summary: "Delete a volume",
    description: "It erases the volume and its history for good. An editor may delete their own ephemeral volume.",
    permission: "admin",
    relaxed: (volume, principal) =>
      volume.name === null && volume.createdBy === principal.name ? "editor" : undefined,
    idempotent: true,
    query: z.object({
      confirm: z.string().optional().describe("Needed: the volume's id, so that a mangled file URL deletes nothing"),
      force: flag.optional().describe("Even while it is mounted"),
    }),
    handle({ engine, actor, volume, query }) {
      if (query.confirm === volume.id) return deleteVolume(engine, actor, volume, query);
      throw new InvalidArgumentError(
        `Deleting the whole volume ${quoted(labelOf(volume))} needs its id as confirmation.`,
        {
          hint: "Add ?confirm=<its id>.",
        },
      );
    },
  }),

  defineRoute({
    name: "volumes.usage",
    method: "GET",
    path: "/volumes/{volume}/usage",
    summary: "Measure what a volume's history costs",
    permission: "viewer",
    answer: wire.usage,
    handle: ({ engine, volume }) => volumeUsage(engine, volume),
  }),

  defineRoute({
    name: "volumes.heartbeat",
    method: "POST",
    path: "/volumes/{volume}/heartbeat",
    summary: "Keep an ephemeral volume alive",
    permission: "editor",
    answer: wire.lease,
    handle: ({ engine, volume }) => renewEphemeral(engine, volume),
  }),
];
