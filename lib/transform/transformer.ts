import { debuglog } from "node:util";
import type { z } from "zod";
import { InvalidArgumentError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import {
  anyCase,
  type RequestDocument,
  type ResponseDocument,
  requestDocument,
  responseDocument,
} from "./documents.ts";
import { shown } from "./expression.ts";
import { compileShape, expressionAt, expressionsOf, fieldName, type Shape } from "./shape.ts";

export interface TransformOptions<Data = unknown> {
  requestShape?: Shape | undefined;
  responseShape?: Shape | undefined;
  /** Validates what the request shape gives, fills in its defaults, and types it. */
  schema?: z.ZodType<Data> | undefined;
  /** A pino logger fits. By default, lines go to standard error when NODE_DEBUG names `tome`. */
  log?: { debug(facts: object, message: string): void } | undefined;
}

/** What a router knows of a request, in the form in which Next.js passes it. */
export interface RouteContext {
  params?: RequestDocument["path_params"] | Promise<RequestDocument["path_params"]>;
}

const debug = debuglog("tome");
const DEFAULT_LOG = { debug: (facts: object, message: string) => debug("%s %j", message, facts) };
const BODY_HEADERS = /^(content-(length|encoding|range|disposition)|accept-ranges|etag|last-modified)$/;

function withAnyCase(document: { headers?: Record<string, string> }): object {
  // Not a spread, which would read `body`.
  const headers = { value: anyCase(document.headers), enumerable: true };
  return Object.defineProperties({}, { ...Object.getOwnPropertyDescriptors(document), headers });
}

/** Compiles shapes and applies them. `shapeRequest` and `shapeResponse` take plain objects, and need no HTTP. */
export class BaseTransformer<Raw = Request> {
  protected readonly options: TransformOptions;
  readonly #request: (document: unknown) => unknown;
  readonly #response: (document: unknown) => unknown;

  constructor(options: TransformOptions = {}) {
    this.options = options;
    this.#request = compileShape(options.requestShape ?? {});
    this.#response = compileShape(options.responseShape ?? "body", null);
  }

  shapeRequest(document: Partial<RequestDocument>): unknown {
    this.#logShape("request", this.options.requestShape);
    return this.#request(withAnyCase(document));
  }

  shapeResponse(document: Partial<ResponseDocument>): unknown {
    this.#logShape("response", this.options.responseShape);
    return this.#response(withAnyCase(document));
  }

  /** The data as the schema reads it, or an error that names the first field at fault and its expression. */
  validate(data: unknown): unknown {
    const result = this.options.schema?.safeParse(data, { reportInput: true });
    if (!result || result.success) return result ? result.data : data;
    const [issue] = result.error.issues as [z.core.$ZodIssue];
    const field = fieldName(issue.path);
    const expression = expressionAt(this.options.requestShape, issue.path);
    const subject = `${field ? `The field ${quoted(field)}` : "The data"}${expression ? `, from ${shown(expression)},` : ""}`;
    const fault = issue.input === undefined ? "missing" : `not valid: ${issue.message.replace(/^Invalid input: /, "")}`;
    throw new InvalidArgumentError(`${subject} is ${fault}.`, { field, expression });
  }

  /** The data that the handler gets. A subclass for another kind of request than the web's replaces this. */
  async transformRequest(raw: Raw, context: RouteContext = {}): Promise<unknown> {
    return this.validate(this.shapeRequest(await requestDocument(raw as Request, await context.params)));
  }

  /** A `Response` becomes a JSON `Response`, unless it is no success. Any other result is taken as the body. */
  async transformResponse(result: unknown): Promise<unknown> {
    if (!(result instanceof Response)) return this.shapeResponse({ body: result, status_code: 200 });
    if (!result.ok) return result;
    const body = JSON.stringify(this.shapeResponse(await responseDocument(result)));
    const headers = new Headers([...result.headers].filter(([name]) => !BODY_HEADERS.test(name)));
    headers.set("content-type", "application/json");
    // These say that there is no body, or only part of one.
    return new Response(body, { status: [204, 205, 206].includes(result.status) ? 200 : result.status, headers });
  }

  /** The expressions alone: values may be secrets. */
  #logShape(side: string, shape: Shape | undefined): void {
    const expressions = Object.fromEntries(expressionsOf(shape).map(({ field, text }) => [field, text]));
    (this.options.log ?? DEFAULT_LOG).debug({ shape: expressions }, `applying the ${side} shape`);
  }
}
