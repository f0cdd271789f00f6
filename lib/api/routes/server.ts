import { readFile } from "node:fs/promises";
import { z } from "zod";
import { UnavailableError } from "../../core/errors.ts";
import { SECOND, sleep } from "../../core/time.ts";
import { defineRoute } from "../route.ts";
import type { Services } from "../services.ts";

const ok = z.object({ status: z.literal("ok") });
const READY_WITHIN = 5 * SECOND;

async function checkReady({ closing, log, probeStores }: Services): Promise<void> {
  if (closing.aborted) throw new UnavailableError("The server is shutting down.");
  const answered = new AbortController();
  const late = sleep(READY_WITHIN, answered.signal).then(() => Promise.reject(new Error("No answer in time.")));
  try {
    await Promise.race([probeStores(), late]);
  } catch (error) {
    log.warn({ err: error }, "not ready");
    throw new UnavailableError("The database or the pack store is not answering.", { hint: "The log has the cause." });
  } finally {
    answered.abort();
  }
}

let cli: Promise<Buffer<ArrayBuffer>> | undefined;

/** The routes about the server itself. */
export const serverRoutes = [
  defineRoute({
    name: "server.health",
    method: "GET",
    root: "/api",
    path: "/health",
    summary: "Ask whether the process is alive",
    permission: "public",
    answer: ok,
    handle: async () => ({ status: "ok" as const }),
  }),

  defineRoute({
    name: "server.ready",
    method: "GET",
    root: "/api",
    path: "/ready",
    summary: "Ask whether the server can serve",
    description: "`Unavailable` while the database or the pack store is away, and during shutdown.",
    permission: "public",
    answer: ok,
    handle: ({ services }) => checkReady(services).then(() => ({ status: "ok" as const })),
  }),

  defineRoute({
    name: "server.metrics",
    method: "GET",
    root: "/api",
    path: "/metrics",
    summary: "Read Prometheus metrics",
    permission: "viewer",
    unscoped: true,
    answer: "text/plain",
    handle: async ({ http, services }) =>
      http.body(await services.metrics(), 200, {
        "content-type": "text/plain; version=0.0.4; charset=utf-8",
        "cache-control": "no-store",
      }),
  }),

  defineRoute({
    name: "server.openapi",
    method: "GET",
    path: "/openapi.json",
    summary: "Read the OpenAPI document",
    permission: "public",
    answer: "application/json",
    handle: async ({ http, services }) =>
      http.body((await services.documents()).openApi, 200, { "content-type": "application/json" }),
  }),

  defineRoute({
    name: "server.reference",
    method: "GET",
    root: "/api",
    path: "/docs",
    summary: "Read the API reference",
    permission: "public",
    answer: "text/html",
    handle: async ({ http, services }) =>
      http.html((await services.documents()).reference, 200, {
        "content-security-policy":
          "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'",
        "x-content-type-options": "nosniff",
      }),
  }),

  defineRoute({
    name: "server.cli",
    method: "GET",
    root: "/api",
    path: "/cli/tome.mjs",
    summary: "Download the CLI",
    description: "One file that runs with Node alone.",
    permission: "public",
    answer: "application/octet-stream",
    async handle({ http, services }) {
      // One copy, however many strangers are slow to take it.
      cli ??= readFile(services.cliFile).catch((error) => {
        cli = undefined;
        throw error;
      });
      return http.body(await cli, 200, {
        "content-type": "application/octet-stream",
        "content-disposition": 'attachment; filename="tome.mjs"',
      });
    },
  }),
];
