import { entriesPage, entriesQuery, lookupRequest, lookupResult } from "../../core/wire/entries.ts";
import { listEntries, lookupEntries } from "../../engine/tree/listing.ts";
import { defineRoute } from "../route.ts";

export const entryRoutes = [
  defineRoute({
    name: "files.list",
    method: "GET",
    path: "/volumes/{volume}/entries",
    summary: "List or search entries",
    description: "A file's path lists that file alone. A page may be short and still have a `nextCursor`.",
    permission: "viewer",
    query: entriesQuery,
    answer: entriesPage,
    handle: ({ engine, volume, query }) => listEntries(engine, volume, query),
  }),

  defineRoute({
    name: "files.lookup",
    method: "POST",
    path: "/volumes/{volume}/entries/lookup",
    summary: "Look up many paths",
    permission: "viewer",
    body: lookupRequest,
    answer: lookupResult,
    handle: ({ engine, volume, body }) => lookupEntries(engine, volume, body),
  }),
];
