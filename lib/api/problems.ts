import type { Logger } from "pino";
import { InternalError, messageOf, TomeError } from "../core/errors.ts";
import type { Exchange } from "./exchange.ts";

/** The one place where an error becomes an answer. What is not in the catalogue is logged, and not shown. */
export function problemResponse(thrown: unknown, log: Logger, exchange?: Exchange): Response {
  const error =
    thrown instanceof TomeError
      ? thrown
      : new InternalError("The server failed to answer.", { hint: "Its log has the cause." });
  const problem = error.toProblem();
  if (exchange) exchange.error = error.code;
  if (problem.status === 500) log.error({ err: thrown, id: exchange?.id }, "request failed");
  if (problem.status === 503 && error.cause)
    log.warn({ cause: messageOf(error.cause), id: exchange?.id }, error.message);

  const headers: Record<string, string> = {
    "content-type": "application/problem+json",
    "cache-control": "no-store",
    "x-content-type-options": "nosniff",
  };
  if (error.code === "Unauthenticated") headers["www-authenticate"] = "Bearer";
  if (error.code === "InvalidRange") headers["content-range"] = `bytes */${error.size}`;
  if (error.retryAfterSeconds !== undefined) headers["retry-after"] = String(error.retryAfterSeconds);
  return new Response(JSON.stringify(problem), { status: problem.status, headers });
}
