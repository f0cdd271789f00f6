import { clientAddress, logRequest, requestId } from "./request-log.ts";
import { openRuntime, type Runtime } from "./runtime.ts";
import { readSettings } from "./settings.ts";
import { welcome } from "./welcome.ts";

// The build writes its own sub-path in here.
const BASE_PATH = process.env.TOME_BASE_PATH ?? "";

/** Starts the server's parts inside Next.js, and gives the way to answer a request. */
export async function openUnderNext(): Promise<(request: Request) => Promise<Response>> {
  const runtime = await openRuntime(readSettings({ ...process.env, TOME_BASE_PATH: BASE_PATH }));
  process.stderr.write(await welcome(runtime, `http://127.0.0.1:${process.env.PORT ?? 3000}${BASE_PATH}`));
  return (request) => answer(runtime, request);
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
