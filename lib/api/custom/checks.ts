import { InvalidArgumentError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { shown } from "../../transform/expression.ts";
import { namesRead } from "../../transform/reads.ts";
import { compileShape, expressionsOf, type Shape } from "../../transform/shape.ts";
import type { Operation } from "./operations.ts";
import type { RouteDefinition } from "./routes-file.ts";

const REQUEST_NAMES = ["body", "headers", "path_params", "query_params"];
const RESPONSE_NAMES = ["body", "headers", "status_code"];

export function parameterNames(path: string): string[] {
  return path.match(/(?<=\/[:*])\w+/g) ?? [];
}

/** An expression that reads what is never there is valid JMESPath, and would fail only when a request comes. */
function checkExpressions(shape: Shape | undefined, names: string[], path: string): void {
  compileShape(shape ?? null);
  for (const { field, text } of expressionsOf(shape)) {
    const subject = `The expression ${shown(text)}${field && ` for ${quoted(field)}`}`;
    for (const [name = "", below] of namesRead(text)) {
      if (!names.includes(name)) {
        throw new InvalidArgumentError(`${subject} reads ${quoted(name)}, which is never there.`, {
          hint: `It can read ${names.join(", ")}. Fixed text goes in single quotes: '${name}'.`,
        });
      }
      if (name === "path_params" && below !== undefined && !parameterNames(path).includes(below)) {
        throw new InvalidArgumentError(`${subject} reads ${quoted(below)}, which is not a parameter of the path.`);
      }
    }
  }
}

function checkFields(shape: object, name: string, { fields }: Operation): void {
  const hint = `The fields of ${name} are ${Object.keys(fields).join(", ")}.`;
  const unknown = Object.keys(shape).find((field) => !Object.hasOwn(fields, field));
  if (unknown !== undefined) throw new InvalidArgumentError(`${name} has no field ${quoted(unknown)}.`, { hint });
  for (const [field, schema] of Object.entries(fields)) {
    if (field in shape || schema.safeParse(undefined).success) continue;
    throw new InvalidArgumentError(`The request shape lacks ${quoted(field)}, which ${name} needs.`, { hint });
  }
}

/** Refuses at start-up a route that could not work. */
export function checkDefinition(definition: RouteDefinition, operation: Operation): void {
  const { method, path, requestShape, responseShape } = definition;
  checkExpressions(requestShape, REQUEST_NAMES, path);
  checkExpressions(responseShape, RESPONSE_NAMES, path);
  if (requestShape) checkFields(requestShape, definition.operation, operation);
  if (new Set(parameterNames(path)).size < parameterNames(path).length) {
    throw new InvalidArgumentError("The path has two parameters of one name.");
  }
  if (method === "GET" && operation.route.method !== "GET") {
    throw new InvalidArgumentError(`${definition.operation} changes data, so its method cannot be GET.`, {
      hint: "Any page could make a signed-in browser follow such a link. Use POST.",
    });
  }
}
