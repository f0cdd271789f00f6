import { z } from "zod";
import { LIMITS } from "../../core/limits.ts";
import { stagingInfo, stagingPage, stagingRequest } from "../../core/wire/commits.ts";
import { count, leaseId, numeral } from "../../core/wire/common.ts";
import { dropStaging, holdStaging, stagePage } from "../../engine/commits/stagings.ts";
import { defineRoute } from "../route.ts";

const PATH = "/volumes/{volume}/stagings/{staging}";
const params = z.object({ staging: leaseId });

export const stagingRoutes = [
  defineRoute({
    name: "stagings.hold",
    method: "PUT",
    path: PATH,
    summary: "Open or renew a staging",
    purpose: "change files",
    description:
      "While its lease lasts it reserves quota and keeps the blocks sent. A commit that names it publishes it.",
    permission: "editor",
    params,
    body: stagingRequest,
    answer: stagingInfo,
    handle: ({ engine, actor, volume, params, body }) => holdStaging(engine, actor, volume, params.staging, body),
  }),

  defineRoute({
    name: "stagings.writePage",
    method: "PUT",
    path: `${PATH}/pages/{page}`,
    summary: "Stage a page of operations",
    permission: "editor",
    params: params.extend({ page: numeral(count.max(LIMITS.stagingPages - 1)) }),
    body: stagingPage,
    handle: ({ engine, actor, volume, params, body }) =>
      stagePage(engine, actor, volume, params.staging, params.page, body.operations),
  }),

  defineRoute({
    name: "stagings.drop",
    method: "DELETE",
    path: PATH,
    summary: "Give up a staging",
    permission: "editor",
    params,
    handle: ({ engine, actor, volume, params }) => dropStaging(engine, actor, volume, params.staging),
  }),
];
