import type { RouteConfig } from "@hono/zod-openapi";
import { z } from "zod";
import { namesRead } from "../../transform/reads.ts";
import { expressionsOf } from "../../transform/shape.ts";
import type { Route } from "../route.ts";
import { parameterNames } from "./checks.ts";
import type { CustomRoute } from "./custom-routes.ts";
import { operationNamed } from "./operations.ts";
import { CUSTOM_PREFIX } from "./route-transformer.ts";

const objectOf = (names: string[], schema: z.ZodType) =>
  z.object(Object.fromEntries(names.map((name) => [name, schema])));

/** A custom route in the OpenAPI document: its operation's permission and errors, with what its shapes read and give. */
export function describeCustomRoute(custom: CustomRoute, describeRoute: (route: Route) => RouteConfig): RouteConfig {
  const { method, path, operation, requestShape, responseShape } = custom;
  const { route, fields } = operationNamed(operation);
  const inPath = parameterNames(path);
  const reads = requestShape
    ? expressionsOf(requestShape).flatMap(({ text }) => namesRead(text))
    : Object.keys(fields).flatMap((name) =>
        inPath.includes(name) || name === "content" ? [] : [["query_params", name]],
      );
  const readFrom = (source: string) => reads.flatMap(([top, name]) => (top === source && name ? [name] : []));
  const body = { schema: objectOf(readFrom("body"), z.unknown().optional()).loose() };
  const content = { "application/json": body, "application/x-www-form-urlencoded": body };
  const hasFields = typeof responseShape === "object" && responseShape !== null && !Array.isArray(responseShape);
  const shapedAnswer = hasFields ? objectOf(Object.keys(responseShape), z.unknown()) : z.unknown();
  return {
    ...describeRoute(responseShape === undefined ? route : { ...route, answer: shapedAnswer }),
    operationId: `custom.${method.toLowerCase()}${path.replaceAll("/", ".")}`,
    method: method.toLowerCase() as RouteConfig["method"],
    path: `${CUSTOM_PREFIX}${path.replace(/[:*](\w+)/g, "{$1}")}`,
    tags: ["custom"],
    summary: custom.summary ?? route.summary,
    description: `A custom route to \`${operation}\`.`,
    "x-operation": operation,
    "x-request-shape": requestShape,
    "x-response-shape": responseShape,
    request: {
      params: objectOf(inPath, z.string()),
      query: objectOf(readFrom("query_params"), z.string().optional()),
      headers: objectOf(readFrom("headers"), z.string().optional()),
      body: method === "GET" ? undefined : { content },
    },
  };
}
