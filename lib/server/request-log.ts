import { isIP } from "node:net";
import type { Logger } from "pino";
import type { Exchange } from "../api/exchange.ts";
import { randomText } from "../core/names.ts";
import type { Metrics } from "./metrics.ts";

const ID_PREFIX = randomText(10);
let requestCount = 0;

/** The id that a proxy or client gave the request, if it is fit for a log, or else a new one. */
export function requestId(given: unknown): string {
  return typeof given === "string" && /^[\w.-]{1,64}$/.test(given) ? given : `${ID_PREFIX}-${++requestCount}`;
}

/** Each proxy adds its peer to X-Forwarded-For. What comes before the trusted ones' entries, the client wrote. */
export function clientAddress(peer: string | undefined, forwardedFor: unknown, proxies: number): string | null {
  const claimed = proxies > 0 && typeof forwardedFor === "string" && forwardedFor.split(",").at(-proxies)?.trim();
  return (claimed && isIP(claimed) ? claimed : peer)?.replace(/^::ffff:/, "") ?? null;
}

export interface Outcome {
  method: string | undefined;
  /** 499 when the connection ended before the answer did. */
  status: number;
  startedAt: number;
  received?: number;
  sent?: number;
}

const PROBES = ["server.health", "server.ready", "server.metrics"];

/** A route's name stands for the address, which may hold a secret or a file's name. */
export function logRequest(log: Logger, metrics: Metrics, exchange: Exchange, outcome: Outcome): void {
  const { id, address, principal, volume, error } = exchange;
  const { method, status, received, sent } = outcome;
  const route = exchange.route?.name ?? "unknown";
  const elapsed = performance.now() - outcome.startedAt;
  metrics.requests.inc({ route, status });
  metrics.durations.observe({ route }, elapsed / 1000);
  if (received) metrics.received.inc(received);
  if (sent) metrics.sent.inc(sent);

  const level = status === 200 && PROBES.includes(route) ? "debug" : "info";
  const ms = Math.round(elapsed * 10) / 10;
  const [user, token] = [principal?.name, principal?.source.name];
  log[level]({ id, method, route, status, error, ms, received, sent, volume, user, token, address }, "request");
}
