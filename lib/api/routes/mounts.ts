import { z } from "zod";
import { requireRole } from "../../auth/principal.ts";
import { leaseId, pageOf, pageQuery } from "../../core/wire/common.ts";
import { mountInfo, mountRequest } from "../../core/wire/volumes.ts";
import { dropMount, holdMount, listMounts } from "../../engine/volumes/mounts.ts";
import { defineRoute } from "../route.ts";

const PATH = "/volumes/{volume}/mounts/{mount}";
const params = z.object({ mount: leaseId });

export const mountRoutes = [
  defineRoute({
    name: "mounts.list",
    method: "GET",
    path: "/volumes/{volume}/mounts",
    summary: "List live mounts",
    permission: "viewer",
    query: pageQuery,
    answer: pageOf(mountInfo),
    handle: ({ engine, volume, query }) => listMounts(engine, volume, query),
  }),

  defineRoute({
    name: "mounts.hold",
    method: "PUT",
    path: PATH,
    summary: "Open or renew a mount's lease",
    description: "It retains the mount's commit and guards the volume against deletion. A viewer's mount is read-only.",
    permission: "viewer",
    params,
    body: mountRequest,
    answer: mountInfo,
    handle({ engine, principal, actor, volume, params, body }) {
      if (!body.readOnly) requireRole(principal, "editor", "mount a volume for writing");
      return holdMount(engine, actor, volume, params.mount, body);
    },
  }),

  defineRoute({
    name: "mounts.drop",
    method: "DELETE",
    path: PATH,
    summary: "End a mount's lease",
    permission: "viewer",
    params,
    handle: ({ engine, actor, volume, params }) => dropMount(engine, actor, volume, params.mount),
  }),
];
