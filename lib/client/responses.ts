import { collect, sumOf } from "../core/collections.ts";
import {
  errorFromProblem,
  InternalError,
  LimitExceededError,
  NotFoundError,
  type Problem,
  RateLimitedError,
  type TomeError,
  UnavailableError,
} from "../core/errors.ts";
import type { TransportResponse } from "./transport.ts";

export async function readBytes(response: TransportResponse): Promise<Uint8Array<ArrayBuffer>> {
  const chunks = await collect(response.body);
  const bytes = new Uint8Array(sumOf(chunks, (chunk) => chunk.length));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

async function readText(response: TransportResponse): Promise<string> {
  return new TextDecoder().decode(await readBytes(response));
}

export async function readJson<Answer>(response: TransportResponse): Promise<Answer> {
  const text = await readText(response);
  if (response.status === 204) return undefined as Answer;
  if (!response.header("content-type")?.includes("json")) throw notTome(response);
  return JSON.parse(text);
}

function notTome({ status }: TransportResponse): TomeError {
  return new NotFoundError(`The address answered with status ${status}, but not as a Tome server does.`, {
    hint: "Check the server's address, including https:// and any sub-path.",
  });
}

/** The error in a refusal, whether Tome wrote it or a proxy in front of Tome did. */
export async function readError(response: TransportResponse): Promise<TomeError> {
  // A proxy may close the connection right after refusing; its status is reason enough.
  const isProblem = response.header("content-type")?.startsWith("application/problem+json");
  const text = await (isProblem ? readText(response) : readText(response).catch(() => ""));
  if (isProblem && text) return errorFromProblem(JSON.parse(text) as Problem);

  const { status } = response;
  if (status === 413) {
    return new LimitExceededError("A proxy in front of the server refused a request as too large.", {
      hint: "Raise the proxy's limit on request bodies (client_max_body_size in nginx).",
    });
  }
  if (status === 429) return new RateLimitedError("A proxy in front of the server is limiting requests.");
  if (status === 408 || status > 501) return new UnavailableError(`The server is not answering (status ${status}).`);
  if (status >= 500) return new InternalError(`The server answered with status ${status}.`);
  return notTome(response);
}
