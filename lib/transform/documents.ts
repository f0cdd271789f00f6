import { fieldsOf, parseRequestBody, parseResponseBody, readBounded } from "./body.ts";

/** What a request shape reads. */
export interface RequestDocument {
  body: unknown;
  headers: Record<string, string>;
  path_params: Record<string, string | string[]>;
  query_params: Record<string, string | string[]>;
}

/** What a response shape reads. */
export interface ResponseDocument {
  body: unknown;
  headers: Record<string, string>;
  status_code: number;
}

/** Headers whose names match in any letter case. */
export function anyCase(headers: Record<string, string> = {}): Record<string, string> {
  const lowered = Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
  return new Proxy(lowered, {
    get: (target, name) => Reflect.get(target, typeof name === "string" ? name.toLowerCase() : name),
  });
}

/** A body that cannot be parsed fails the first expression that reads it, so that the error can name that one. */
export async function withBody<Rest extends object>(
  rest: Rest,
  parsing: Promise<unknown>,
): Promise<Rest & { body: unknown }> {
  const [outcome] = await Promise.allSettled([parsing]);
  return {
    get body() {
      if (outcome.status === "rejected") throw outcome.reason;
      return outcome.value;
    },
    ...rest,
  };
}

/** Reads a copy of the body, so that the handler can still read its own. */
export async function requestDocument(
  request: Request,
  path_params: RequestDocument["path_params"] = {},
): Promise<RequestDocument> {
  const headers = Object.fromEntries(request.headers);
  const query_params = fieldsOf(new URL(request.url).searchParams);
  const bytes = await readBounded(request.clone());
  return withBody({ headers, path_params, query_params }, parseRequestBody(bytes, headers["content-type"]));
}

export async function responseDocument(response: Response): Promise<ResponseDocument> {
  const headers = Object.fromEntries(response.headers);
  const bytes = await readBounded(response);
  return withBody({ headers, status_code: response.status }, parseResponseBody(bytes, headers["content-type"]));
}
