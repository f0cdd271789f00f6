import type { Logger } from "pino";
import { z } from "zod";
import { InvalidArgumentError, TomeError } from "../../core/errors.ts";
import { createTransformDecorator } from "../../transform/decorator.ts";
import type { Shape } from "../../transform/shape.ts";
import { dispatch } from "../dispatch.ts";
import { authenticate } from "../gate.ts";
import { RequestBody } from "../request-body.ts";
import type { HttpContext } from "../route.ts";
import type { Services } from "../services.ts";
import { checkDefinition, parameterNames } from "./checks.ts";
import { type Fields, type Operation, operationNamed } from "./operations.ts";
import { CUSTOM_PREFIX, routeTransformer } from "./route-transformer.ts";
import { parseDefinition, type RouteDefinition, readRoutesFile } from "./routes-file.ts";

export interface CustomRoute extends RouteDefinition {
  /** As the router takes it. */
  pattern: string;
  handle(services: Services, http: HttpContext): Promise<Response>;
}

/** Without a shape, each field comes by its own name from the path, the query or the body. */
function shapeByName(path: string, { fields }: Operation): Shape {
  const source = (name: string) => {
    if (name === "content") return "body";
    if (parameterNames(path).includes(name)) return `path_params.${name}`;
    return "content" in fields ? `query_params.${name}` : `not_null(query_params.${name}, body.${name})`;
  };
  return Object.fromEntries(Object.keys(fields).map((name) => [name, source(name)]));
}

function compileRoute(definition: RouteDefinition, log: Logger): CustomRoute {
  const { method, path, responseShape } = definition;
  const operation = operationNamed(definition.operation);
  checkDefinition(definition, operation);
  const type = `${method} ${CUSTOM_PREFIX}${path}`;
  const shaped = createTransformDecorator(type, () => routeTransformer(path, operation))({
    requestShape: definition.requestShape ?? shapeByName(path, operation),
    responseShape,
    schema: z.object(operation.fields),
    log: log.child({ customRoute: type }),
  });
  // The fields go to this one route as values. No address is built from them, so none can lead elsewhere.
  const call = shaped((data: Fields, { services, http }) =>
    dispatch(services, operation.route, http, operation.place(data)),
  );
  return {
    ...definition,
    pattern: `${CUSTOM_PREFIX}${path.replace(/\*\w+$/, "*")}`,
    async handle(services, http) {
      const upload = new RequestBody(http);
      try {
        // Before the body is read, so that a stranger's costs nothing.
        await authenticate(http, services);
        return await call({ services, http, upload });
      } finally {
        void upload.discard();
      }
    },
  };
}

function labelOf(value: unknown, index: number): string {
  const { method, path } = Object(value) as Record<string, unknown>;
  return `route ${index + 1}${typeof method === "string" && typeof path === "string" ? ` (${method} ${path})` : ""}`;
}

/** The routes of the file that TOME_ROUTES names. Whatever is wrong with it is refused here, by route and field. */
export async function loadCustomRoutes(file: string | undefined, log: Logger): Promise<CustomRoute[]> {
  if (file === undefined) return [];
  const routes: CustomRoute[] = [];
  const addressOf = ({ method, pattern }: CustomRoute) => `${method} ${pattern.replace(/:\w+/g, ":")}`;
  let place = `TOME_ROUTES (${file})`;
  try {
    for (const [index, value] of (await readRoutesFile(file)).entries()) {
      place = `TOME_ROUTES (${file}), ${labelOf(value, index)}`;
      const route = compileRoute(parseDefinition(value), log);
      const twin = routes.findIndex((other) => addressOf(other) === addressOf(route));
      if (twin !== -1) throw new InvalidArgumentError(`Route ${twin + 1} has the same method and path.`);
      routes.push(route);
    }
    return routes;
  } catch (error) {
    if (!(error instanceof TomeError)) throw error;
    throw new InvalidArgumentError(`${place}: ${error.message}`, { hint: error.hint });
  }
}
