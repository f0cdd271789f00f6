import { commitRequest, commitResult } from "../../core/wire/commits.ts";
import { pageOf, pageQuery } from "../../core/wire/common.ts";
import { commitInfo, commitsQuery, deletedEntry, diffPage, diffQuery } from "../../core/wire/history.ts";
import { commit } from "../../engine/commits/commit.ts";
import { listDeleted } from "../../engine/history/deleted.ts";
import { diffCommits } from "../../engine/history/diff.ts";
import { listCommits } from "../../engine/history/log.ts";
import { defineRoute } from "../route.ts";

export const commitRoutes = [
  defineRoute({
    name: "commits.create",
    method: "POST",
    path: "/volumes/{volume}/commits",
    summary: "Change files",
    description: "The operations apply in order, as one commit: all of them or none.",
    permission: "editor",
    idempotent: true,
    body: commitRequest,
    answer: commitResult,
    handle: ({ engine, actor, volume, body }) => commit(engine, actor, volume, body),
  }),

  defineRoute({
    name: "commits.list",
    method: "GET",
    path: "/volumes/{volume}/commits",
    summary: "List commits",
    description: "Those that are retained, newest first.",
    permission: "viewer",
    query: commitsQuery,
    answer: pageOf(commitInfo),
    handle: ({ engine, volume, query }) => listCommits(engine, volume, query),
  }),

  defineRoute({
    name: "commits.diff",
    method: "GET",
    path: "/volumes/{volume}/diff",
    summary: "Compare two commits",
    description: "By path, each directory before its contents. A move shows as a removal and an addition.",
    permission: "viewer",
    query: diffQuery,
    answer: diffPage,
    handle: ({ engine, volume, query }) => diffCommits(engine, volume, query),
  }),

  defineRoute({
    name: "commits.deleted",
    method: "GET",
    path: "/volumes/{volume}/deleted",
    summary: "List recently removed entries",
    permission: "viewer",
    query: pageQuery,
    answer: pageOf(deletedEntry),
    handle: ({ engine, volume, query }) => listDeleted(engine, volume, query),
  }),
];
