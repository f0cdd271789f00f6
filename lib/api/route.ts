import type { HttpBindings } from "@hono/node-server";
import type { Context } from "hono";
import type { z } from "zod";
import type { Principal } from "../auth/principal.ts";
import type { Role } from "../core/roles.ts";
import type { Upload } from "../engine/content/upload.ts";
import type { Actor, Engine } from "../engine/engine.ts";
import type { Volume } from "../engine/volumes/volume.ts";
import type { Exchange } from "./exchange.ts";
import type { Services } from "./services.ts";

/** Node's own request and response are there under `tome serve`, and absent under Next.js. */
export type HttpContext = Context<{ Bindings: (Partial<HttpBindings> & { exchange?: Exchange }) | undefined }>;

export type Permission = Role | "public";

export interface Caller {
  principal: Principal;
  actor: Actor;
  /** Signed in by cookie, and so held to the browser's download limit. */
  browser: boolean;
  /** The one asked for with `?env=`, or else the caller's default. */
  environment: string;
}

type Parsed<Schema> = Schema extends z.ZodType ? z.output<Schema> : undefined;

export type Call<
  Path extends string = string,
  Needs = Role,
  Params = undefined,
  Query = undefined,
  Body = undefined,
> = {
  http: HttpContext;
  services: Services;
  engine: Engine;
  params: Parsed<Params>;
  query: Parsed<Query>;
  body: Body extends "bytes" ? Upload : Parsed<Body>;
} & (Needs extends Role ? Caller : unknown) &
  (Path extends `/volumes/{volume}${string}` ? { volume: Volume } : unknown);

interface Definition<Path extends string, Needs extends Permission, Params, Query, Body, Answer> {
  /** Its `operationId`. */
  name: string;
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** What comes before `path`, for the few routes that are not under `/api/v1`. */
  root?: "/api";
  /** Under `/api/v1`. `{volume}` is resolved and checked by the gate; `{path}` takes the rest of the address. */
  path: Path;
  summary: string;
  description?: string;
  /** What a refusal says that the caller may not do, where the summary names only a step of that. */
  purpose?: string;
  /** The least role that the gate lets through. There is no default. */
  permission: Needs;
  /** It reaches beyond any one environment or volume, so a token with a scope is refused. */
  unscoped?: true;
  /** A lesser role that is enough on this volume, if there is one. */
  relaxed?(volume: Volume, principal: Principal): Role | undefined;
  /** The engine keeps this write's answer, so a retry with the same Idempotency-Key gets it again. */
  idempotent?: true;
  params?: Params;
  query?: Query;
  /** Request headers that the route heeds, with what each means. */
  headers?: Record<string, string>;
  body?: Body;
  /** A schema for JSON, a media type for anything else, or nothing for 204. */
  answer?: Answer;
  status?: 201 | 303;
  handle(call: Call<Path, Needs, Params, Query, Body>): Promise<Result<Answer>>;
}

// biome-ignore lint/suspicious/noConfusingVoidType: a handler with no answer may return an engine call that has none
type Result<Answer> = Response | (Answer extends z.ZodType ? z.output<Answer> : Answer extends string ? never : void);

export type Route = Omit<
  Definition<string, Permission, z.ZodObject, z.ZodObject, z.ZodType | "bytes", z.ZodType | string>,
  "handle"
> & { handle(call: never): Promise<unknown> };

/** One definition gives a route its gate, its validation and its part of the OpenAPI document. */
export function defineRoute<
  const Path extends string,
  Needs extends Permission,
  Params extends z.ZodObject | undefined = undefined,
  Query extends z.ZodObject | undefined = undefined,
  Body extends z.ZodType | "bytes" | undefined = undefined,
  Answer extends z.ZodType | string | undefined = undefined,
>(definition: Definition<Path, Needs, Params, Query, Body, Answer>): Route {
  return definition as Route;
}

export function fullPath({ root, path }: Route): string {
  return (root ?? "/api/v1") + path;
}
