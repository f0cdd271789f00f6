import { readFile } from "node:fs/promises";
import { Hono } from "hono";
import { NotFoundError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import type { CustomRoute } from "./custom/custom-routes.ts";
import { dispatch } from "./dispatch.ts";
import { problemResponse } from "./problems.ts";
import type { HttpContext, Route } from "./route.ts";
import { ROUTES } from "./routes/index.ts";
import type { Services } from "./services.ts";

export type Api = Hono<{ Bindings: HttpContext["env"] }>;

function pattern(route: Route): string {
  return `/api/v1${route.path.replace("{path}", "*").replace(/\{(\w+)\}/g, ":$1")}`;
}

/** Routes are matched on the path as sent: decoding first would let an encoded line break or slash change the match. */
function encodedPath(request: Request): string {
  return /^[^/]*\/\/[^/]*([^?]*)/.exec(request.url)?.[1] ?? "/";
}

export function createApi(services: Services, customRoutes: CustomRoute[] = []): Api {
  const app: Api = new Hono({ getPath: encodedPath });
  for (const route of ROUTES) app.on(route.method, pattern(route), (http) => dispatch(services, route, http));
  for (const route of customRoutes) app.on(route.method, route.pattern, (http) => route.handle(services, http));

  app.get("/api/health", (http) => http.json({ status: "ok" }));
  let document: unknown;
  app.get("/api/v1/openapi.json", async (http) => {
    document ??= (await import("./openapi.ts")).openApiDocument(ROUTES, services.version, customRoutes);
    return http.json(document);
  });
  app.get("/api/cli/tome.mjs", async (http) =>
    http.body(await readFile(services.cliFile), 200, {
      "content-type": "application/octet-stream",
      "content-disposition": 'attachment; filename="tome.mjs"',
    }),
  );

  app.notFound((http) => {
    throw new NotFoundError(`There is no route ${http.req.method} ${quoted(http.req.path)}.`, {
      hint: "/api/v1/openapi.json lists the routes.",
    });
  });
  app.onError((error) => problemResponse(error, services.log));
  return app;
}
