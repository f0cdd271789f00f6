import { Hono } from "hono";
import { NotFoundError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import type { CustomRoute } from "./custom/custom-routes.ts";
import { dispatch } from "./dispatch.ts";
import { problemResponse } from "./problems.ts";
import { fullPath, type HttpContext, type Route } from "./route.ts";
import { ROUTES } from "./routes/index.ts";
import type { Services } from "./services.ts";

export type Api = Hono<{ Bindings: HttpContext["env"] }>;

const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"];

function pattern(route: Route): string {
  return fullPath(route)
    .replace("{path}", "*")
    .replace(/\{(\w+)\}/g, ":$1");
}

/** Routes are matched on the path as sent: decoding first would let an encoded line break or slash change the match. */
function encodedPath(request: Request, basePath: string): string {
  const path = /^[^/]*\/\/[^/]*([^?]*)/.exec(request.url)?.[1] ?? "/";
  return basePath && path.startsWith(`${basePath}/api/`) ? path.slice(basePath.length) : path;
}

export function createApi(services: Services, customRoutes: CustomRoute[] = []): Api {
  const app: Api = new Hono({ getPath: (request) => encodedPath(request, services.basePath) });
  for (const route of ROUTES) app.on(route.method, pattern(route), (http) => dispatch(services, route, http));
  for (const route of customRoutes) app.on(route.method, route.pattern, (http) => route.handle(services, http));

  app.notFound((http) => {
    const { method, path } = http.req;
    const others = METHODS.filter((other) => app.router.match(other, path)[0].length > 0);
    throw new NotFoundError(`There is no route ${method} ${quoted(path)}.`, {
      hint:
        others.length > 0
          ? `This address takes ${others.join(", ")}.`
          : `${services.basePath}/api/docs lists the routes.`,
    });
  });
  app.onError((error, http) => problemResponse(error, services.log, http.env?.exchange));
  return app;
}
