import { z } from "zod";
import { operation as commitOperation } from "../../core/wire/commits.ts";
import { environmentQuery, type Shaped } from "../dispatch.ts";
import type { Route } from "../route.ts";
import { ROUTES } from "../routes/index.ts";

export const OPERATION_NAMES = [
  "volumes.create",
  "volumes.list",
  "volumes.info",
  "files.list",
  "files.read",
  "files.write",
  "files.copy",
  "files.move",
  "files.remove",
] as const;

export type OperationName = (typeof OPERATION_NAMES)[number];
export type Fields = Record<string, unknown>;

/** An ordinary route, seen as one flat set of fields. */
export interface Operation {
  route: Route;
  /** The route's own schemas. */
  fields: Record<string, z.ZodType>;
  /** Puts each field where the route looks for it. */
  place(data: Fields): Shaped;
}

const content = z.unknown().refine((value) => value !== undefined);

function pick(data: Fields, schemas: object): Fields {
  return Object.fromEntries(Object.entries(data).filter(([name]) => Object.hasOwn(schemas, name)));
}

function bytesOf(value: unknown): Buffer {
  return Buffer.isBuffer(value) ? value : Buffer.from(typeof value === "string" ? value : JSON.stringify(value));
}

function fromRoute(name: string, transfer?: "copy" | "move"): Operation {
  const route = ROUTES.find((route) => route.name === name) as Route;
  const bodySchema = transfer ? commitOperation.options.find(({ shape }) => shape.op.value === transfer) : route.body;
  const { op: _op, ...body }: Operation["fields"] = bodySchema instanceof z.ZodObject ? bodySchema.shape : {};
  const params = { ...(route.path.includes("{volume}") && { volume: z.string() }), ...route.params?.shape };
  const query = { ...environmentQuery.shape, ...route.query?.shape };
  const bodyOf = (data: Fields) => {
    if (route.body === "bytes") return data.content;
    return transfer ? { operations: [{ ...pick(data, body), op: transfer }] } : pick(data, body);
  };
  return {
    route,
    fields: { ...params, ...query, ...body, ...(route.body === "bytes" && { content }) },
    place: (data) => ({
      params: pick(data, params) as Shaped["params"],
      query: pick(data, query),
      body: bytesOf(bodyOf(data)),
    }),
  };
}

export function operationNamed(name: OperationName): Operation {
  if (name === "files.copy") return fromRoute("commits.create", "copy");
  if (name === "files.move") return fromRoute("commits.create", "move");
  const operation = fromRoute(name);
  if (name !== "volumes.create") return operation;
  // A caller that cannot be changed sends no heartbeats, so its volumes need names.
  const { ephemeral: _ephemeral, ...fields } = operation.fields;
  return { ...operation, fields: { ...fields, name: z.string() } };
}

/** Forms and addresses hold only text, and JSON has numbers where a name is wanted. */
export function fitted(value: unknown, schema: z.ZodType): unknown {
  if (value === undefined || schema.safeParse(value).success) return value;
  let other = value;
  if (typeof value === "number") other = String(value);
  else if (typeof value === "string" && /^(true|false|(0|[1-9]\d*)(\.\d+)?)$/.test(value)) other = JSON.parse(value);
  return schema.safeParse(other).success ? other : value;
}
