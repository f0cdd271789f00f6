import { Readable } from "node:stream";
import { z } from "zod";
import { hasCode } from "../core/errors.ts";
import { KiB, LIMITS } from "../core/limits.ts";
import { DEFAULT_ENVIRONMENT } from "../core/names.ts";
import { RUN_BYTES } from "../engine/content/pack-writer.ts";
import { findReceipt } from "../engine/receipts.ts";
import { actorFor, receiptFor } from "./actor.ts";
import { admit, authenticate, checkPermission, findInScope } from "./gate.ts";
import { parseJson, RequestBody } from "./request-body.ts";
import type { HttpContext, Route } from "./route.ts";
import type { Services } from "./services.ts";
import { checkQueryNames, decodeComponent, parseQuery, rawTarget, validate } from "./validation.ts";

const PUBLIC_BODY_BYTES = 16 * KiB;
/** An upload holds the run that it is receiving and the one that is being hashed. */
const UPLOAD_MEMORY = 2 * RUN_BYTES;

export const environmentQuery = z.object({
  env: z.string().optional().describe("The environment of a volume that is given by name; `main` by default"),
});

/** What a custom route made of a request. It stands in for the address and the body, and for nothing else. */
export interface Shaped {
  params: Record<string, string | undefined>;
  query: Record<string, unknown>;
  body: Buffer;
}

/** The way from every request to its handler: sign-in, scope, role, validation. */
export async function dispatch(
  services: Services,
  route: Route,
  http: HttpContext,
  shaped?: Shaped,
): Promise<Response> {
  const upload = route.method === "GET" || shaped ? undefined : new RequestBody(http);
  const exchange = http.env?.exchange;
  if (exchange) exchange.route = route;
  try {
    const result = await run(services, route, http, upload, shaped);
    if (result instanceof Response) return result;
    if (route.answer === undefined) return http.body(null, 204);
    const json = JSON.stringify(result);
    if (route.method === "GET") exchange?.reserve(json.length);
    return http.body(json, route.status ?? 200, JSON_HEADERS);
  } finally {
    void upload?.discard();
  }
}

const JSON_HEADERS = {
  "content-type": "application/json",
  "cache-control": "no-store",
  "x-content-type-options": "nosniff",
};

async function run(
  services: Services,
  route: Route,
  http: HttpContext,
  upload: RequestBody | undefined,
  shaped: Shaped | undefined,
): Promise<unknown> {
  const { engine } = services;
  const caller = route.permission === "public" ? undefined : await authenticate(http, services);
  const target = rawTarget(http);
  const query = shaped?.query ?? parseQuery(target.query);
  const params = shaped?.params ?? pathParameters(route, target.path);
  const stream = shaped ? { body: Readable.from([shaped.body]), size: shaped.body.length } : upload;
  const readJson = () =>
    shaped?.body ??
    (typeof route.body === "object" ? upload?.bytes(caller ? LIMITS.jsonBodyBytes : PUBLIC_BODY_BYTES) : undefined);
  const inputs = (json: Buffer | undefined) => ({
    http,
    services,
    engine,
    params: route.params && validate(route.params, params, "address"),
    query: route.query && validate(route.query, query, "query"),
    body: typeof route.body === "object" && json ? validate(route.body, parseJson(json), "body") : stream,
  });
  if (!caller || route.permission === "public") return route.handle(inputs(await readJson()) as never);

  const { principal } = caller;
  const asked = query.env === undefined ? undefined : validate(environmentQuery, query, "query").env;
  const environment = asked || (principal.environment ?? DEFAULT_ENVIRONMENT);
  const actor = actorFor(services, principal);
  const replay = (json: Buffer | undefined) => {
    if (route.idempotent) actor.receipt = receiptFor(http, principal, shaped ? fingerprintOf(shaped) : json);
    return findReceipt(engine.db.read, actor);
  };

  let volume: Awaited<ReturnType<typeof findInScope>> | undefined;
  try {
    volume =
      params.volume === undefined ? undefined : await findInScope(services, principal, params.volume, environment);
  } catch (error) {
    // The first try may have renamed or deleted the volume.
    const retry = hasCode(error, "VolumeNotFound") && route.idempotent && http.req.header("idempotency-key");
    const answer = retry ? await replay(await readJson()) : undefined;
    if (answer === undefined) throw error;
    return answer;
  }
  checkPermission(route, route.permission, principal, volume);
  admit(http, services, route.permission, volume);
  if (upload) checkQueryNames(route.query, query);
  if (route.body === "bytes") upload?.checkPlain();
  if (route.body === "bytes") http.env?.exchange?.reserve(Math.min(stream?.size ?? Infinity, UPLOAD_MEMORY));
  const json = await readJson();
  const answer = route.idempotent ? await replay(json) : undefined;
  if (answer !== undefined) return answer;
  return route.handle(
    Object.assign(inputs(json), { principal, browser: caller.browser, actor, environment, volume }) as never,
  );
}

function fingerprintOf({ params, query, body }: Shaped): Buffer {
  return Buffer.concat([Buffer.from(JSON.stringify([params, query])), body]);
}

/** Read from the raw path, so that a name is decoded once and exactly. */
function pathParameters(route: Route, rawPath: string): Record<string, string | undefined> {
  const segments = rawPath.slice(rawPath.indexOf("/api/v1/") + "/api/v1".length).split("/");
  const params: Record<string, string> = {};
  for (const { name, index } of parametersOf(route)) {
    params[name] = decodeComponent(name === "path" ? segments.slice(index).join("/") : (segments[index] ?? ""));
  }
  return params;
}

const parameterPlaces = new WeakMap<Route, { name: string; index: number }[]>();

function parametersOf(route: Route) {
  const places =
    parameterPlaces.get(route) ??
    route.path.split("/").flatMap((part, index) => (part.startsWith("{") ? { name: part.slice(1, -1), index } : []));
  parameterPlaces.set(route, places);
  return places;
}
