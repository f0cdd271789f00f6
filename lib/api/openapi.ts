import { OpenAPIHono, type RouteConfig } from "@hono/zod-openapi";
import { z } from "zod";
import { problem } from "../core/wire/common.ts";
import { volumeEvent } from "../core/wire/volumes.ts";
import { SESSION_COOKIE } from "./cookies.ts";
import type { CustomRoute } from "./custom/custom-routes.ts";
import { describeCustomRoute } from "./custom/describe.ts";
import { environmentQuery } from "./dispatch.ts";
import { fullPath, type Route } from "./route.ts";

const BYTES = { type: "string", format: "binary" } as const;
const IDEMPOTENCY = {
  "Idempotency-Key": "A retry with the same key, within a day, applies once and gets the same answer",
};

function successOf({ answer, status = undefined }: Route): RouteConfig["responses"] {
  if (status === 303) return { 303: { description: "Go on to `Location`" } };
  if (answer === undefined) return { 204: { description: "Done" } };
  const schema = answer === "text/event-stream" ? volumeEvent : BYTES;
  const content = typeof answer === "string" ? { [answer]: { schema } } : { "application/json": { schema: answer } };
  return { [status ?? 200]: { description: "Success", content } };
}

function describeRoute(route: Route): RouteConfig {
  const onVolume = route.path.includes("{volume}");
  const volume = z.string().describe("The volume's id, or its name");
  const headers = Object.entries({ ...route.headers, ...(route.idempotent && IDEMPOTENCY) });
  const content =
    route.body === "bytes"
      ? { "application/octet-stream": { schema: BYTES } }
      : route.body && { "application/json": { schema: route.body } };
  return {
    operationId: route.name,
    method: route.method.toLowerCase() as RouteConfig["method"],
    path: fullPath(route),
    tags: route.name.split(".", 1),
    summary: route.summary,
    description: route.description,
    "x-permission": route.permission,
    ...(route.unscoped && { "x-unscoped": true }),
    security: route.permission === "public" ? [] : [{ token: [] }, { cookie: [] }],
    request: {
      params: z.object({ ...(onVolume && { volume }), ...route.params?.shape }),
      query: z.object({ ...(onVolume && environmentQuery.shape), ...route.query?.shape }),
      headers: z.object(
        Object.fromEntries(headers.map(([name, meaning]) => [name, z.string().optional().describe(meaning)])),
      ),
      body: content && { content, required: true },
    },
    responses: {
      ...successOf(route),
      default: { description: "An error", content: { "application/problem+json": { schema: problem } } },
    },
  };
}

/** The document, from the definitions that validate requests. */
export function openApiDocument(routes: Route[], version: string, customRoutes: CustomRoute[] = []) {
  const app = new OpenAPIHono();
  const registry = app.openAPIRegistry;
  registry.registerComponent("securitySchemes", "token", { type: "http", scheme: "bearer" });
  registry.registerComponent("securitySchemes", "cookie", { type: "apiKey", in: "cookie", name: SESSION_COOKIE });
  for (const route of routes) {
    registry.registerPath(describeRoute(route));
    if (route.name !== "files.read") continue;
    const head = { name: "files.head", summary: "Read a file's headers", description: undefined };
    registry.registerPath({ ...describeRoute({ ...route, ...head }), method: "head" });
  }
  for (const route of customRoutes) registry.registerPath(describeCustomRoute(route, describeRoute));
  return app.getOpenAPI31Document({ openapi: "3.1.0", info: { title: "Tome", version } });
}
