import { LIMITS } from "../../core/limits.ts";
import { parseRequestBody } from "../../transform/body.ts";
import { withBody } from "../../transform/documents.ts";
import type { Shape } from "../../transform/shape.ts";
import { BaseTransformer, type TransformOptions } from "../../transform/transformer.ts";
import type { RequestBody } from "../request-body.ts";
import type { HttpContext } from "../route.ts";
import type { Services } from "../services.ts";
import { decodeComponent, parseQuery, rawTarget } from "../validation.ts";
import { type Fields, fitted, type Operation } from "./operations.ts";

export const CUSTOM_PREFIX = "/api/custom";

export interface CustomRequest {
  services: Services;
  http: HttpContext;
  upload: RequestBody;
}

/** Read from the raw path, so that a name is decoded once and exactly. */
function pathParameters(pattern: string, rawPath: string): Record<string, string> {
  const segments = rawPath.slice(rawPath.indexOf(`${CUSTOM_PREFIX}/`) + CUSTOM_PREFIX.length).split("/");
  const parameters = pattern.split("/").flatMap((part, index) => {
    if (!/^[:*]/.test(part)) return [];
    const raw = part.startsWith("*") ? segments.slice(index).join("/") : (segments[index] ?? "");
    return [[part.slice(1), decodeComponent(raw)]];
  });
  return Object.fromEntries(parameters);
}

/** The transformer that gives an operation its fields from a request to `path`. */
export function routeTransformer(path: string, { fields }: Operation) {
  return class extends BaseTransformer<CustomRequest> {
    /** Parsing would refuse a binary body, and round the long integers of a JSON one. */
    readonly #keepsBytes: boolean;

    constructor(options: TransformOptions) {
      const { content, ...rest } = options.requestShape as Record<string, Shape>;
      super(content === "body" ? { ...options, requestShape: rest } : options);
      this.#keepsBytes = content === "body";
    }

    override async transformRequest({ http, upload }: CustomRequest): Promise<Fields> {
      const target = rawTarget(http);
      const headers = http.req.header();
      const rest = { headers, path_params: pathParameters(path, target.path), query_params: parseQuery(target.query) };
      const bytes = await upload.bytes(LIMITS.jsonBodyBytes);
      const shaped = this.shapeRequest(
        await withBody(rest, parseRequestBody(bytes, headers["content-type"])),
      ) as Fields;
      const data: Fields = {};
      for (const [name, schema] of Object.entries(fields))
        if (name in shaped) data[name] = fitted(shaped[name], schema);
      if (this.#keepsBytes) data.content = bytes;
      // Only for its message, which names the expression. The route reads the fields through its schemas itself.
      this.validate(data);
      return data;
    }
  };
}
