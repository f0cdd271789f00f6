import type { RequestListener } from "node:http";
import { getRequestListener, type HttpBindings } from "@hono/node-server";
import { problemResponse } from "../api/problems.ts";
import { checkRawPath } from "../api/validation.ts";
import type { Runtime } from "./runtime.ts";
import type { Traffic } from "./traffic.ts";

/** The API for Node's HTTP server. */
export function apiListener({ api, services }: Runtime, traffic: Traffic): RequestListener {
  const listener = getRequestListener(
    (request, env) =>
      api.fetch(request, Object.assign(env as HttpBindings, { exchange: traffic.exchangeOf(env.incoming) })),
    { autoCleanupIncoming: false },
  );
  return async (request, response) => {
    const exchange = traffic.open(request, response);
    try {
      // Here, because the adapter would refuse some of these addresses itself, without saying why.
      checkRawPath(request.url?.split("?", 1)[0] ?? "");
    } catch (error) {
      const problem = problemResponse(error, services.log, exchange);
      response.writeHead(problem.status, Object.fromEntries(problem.headers)).end(await problem.text());
      return;
    }
    await listener(request, response);
  };
}
