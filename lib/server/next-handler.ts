import { messageOf, UnavailableError } from "../core/errors.ts";
import { clientAddress, logRequest, requestId } from "./request-log.ts";
import { openRuntime, type Runtime } from "./runtime.ts";
import { readSettings } from "./settings.ts";
import { welcome } from "./welcome.ts";

// The build writes its own sub-path in here.
const BASE_PATH = process.env.TOME_BASE_PATH ?? "";

// On the global object, because `next dev` loads this module again after each edit.
const shared = globalThis as { tomeRuntime?: Promise<Runtime> | undefined };

async function start(): Promise<Runtime> {
  const runtime = await openRuntime(readSettings({ ...process.env, TOME_BASE_PATH: BASE_PATH }));
  process.stderr.write(await welcome(runtime, `http://127.0.0.1:${process.env.PORT ?? 3000}${BASE_PATH}`));
  return runtime;
}

/** Next.js keeps the socket to itself, so here a request is logged when its answer begins, and nothing guards it. */
async function answer({ api, services, metrics, settings }: Runtime, request: Request): Promise<Response> {
  const { method, headers } = request;
  const startedAt = performance.now();
  const id = requestId(headers.get("x-request-id"));
  const address = clientAddress(undefined, headers.get("x-forwarded-for"), settings.proxies);
  const exchange = { id, address, reserve() {} };
  const response = await api.fetch(request, { exchange });
  response.headers.set("x-request-id", id);
  logRequest(services.log, metrics, exchange, { method, status: response.status, startedAt });
  return response;
}

/** The API under `next dev` and `next start`. `tome serve` does not come this way. */
export async function handleApiRequest(request: Request): Promise<Response> {
  shared.tomeRuntime ??= start();
  try {
    return answer(await shared.tomeRuntime, request);
  } catch (error) {
    shared.tomeRuntime = undefined;
    console.error(`error: ${messageOf(error)}`);
    const problem = new UnavailableError("The server could not start.", { hint: "Its log has the cause." }).toProblem();
    return Response.json(problem, { status: problem.status, headers: { "content-type": "application/problem+json" } });
  }
}
