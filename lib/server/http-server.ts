import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { InvalidArgumentError, messageOf, systemCode } from "../core/errors.ts";
import { KiB } from "../core/limits.ts";
import { SECOND } from "../core/time.ts";
import { apiListener } from "./api-listener.ts";
import { limitConnections } from "./connections.ts";
import { dashboardHandler } from "./dashboard.ts";
import type { Runtime } from "./runtime.ts";
import { Traffic } from "./traffic.ts";

export interface Address {
  host: string;
  port: number;
}

export interface Listening {
  /** How this machine reaches the server. */
  url: string;
  /** Lets requests under way finish, for a while, and then closes the runtime too. */
  close(): Promise<void>;
}

function requestListener(runtime: Runtime, traffic: Traffic): RequestListener {
  const toApi = apiListener(runtime, traffic);
  const toDashboard = dashboardHandler(runtime);
  const prefix = `${runtime.settings.basePath}/api/`;
  // Straight to the API: going through Next.js would cost ten times as much for each request.
  // Under a sub-path it answers at /api/ too, so that probes need not know the sub-path.
  return (request, response) => {
    const { url = "" } = request;
    return (url.startsWith(prefix) || url.startsWith("/api/") ? toApi : toDashboard)(request, response);
  };
}

function listenFailure(error: unknown, { host, port }: Address): Error {
  const reasons: Record<string, string> = {
    EADDRINUSE: `Port ${port} on ${host} is already in use; choose another with --port.`,
    EACCES: `This user may not listen on port ${port}; choose another with --port.`,
    EADDRNOTAVAIL: `${host} is not an address of this machine.`,
  };
  return new InvalidArgumentError(
    reasons[systemCode(error) ?? ""] ?? `Cannot listen on ${host}:${port}: ${messageOf(error)}.`,
  );
}

export async function listen(runtime: Runtime, address: Address): Promise<Listening> {
  const traffic = new Traffic(runtime);
  const listener = requestListener(runtime, traffic);
  const headersTimeout = Math.ceil(Math.min(runtime.settings.idleMilliseconds, 30 * SECOND));
  const server = createServer({
    // A path of 4,096 bytes triples when encoded, and comes twice with a Referer.
    maxHeaderSize: 64 * KiB,
    headersTimeout,
    connectionsCheckingInterval: Math.ceil(headersTimeout / 4),
    // An upload takes as long as it takes; `traffic` ends one that stops moving.
    requestTimeout: 0,
    keepAliveTimeout: 65 * SECOND,
  });
  limitConnections(server, runtime, traffic);
  server.on("request", listener).on("close", () => traffic.close());
  // The API sends "100 Continue" itself, once it has accepted the request.
  server.on("checkContinue", listener);
  try {
    await once(server.listen({ ...address, backlog: 4096 }), "listening");
  } catch (error) {
    traffic.close();
    await runtime.close();
    throw listenFailure(error, address);
  }
  const { port } = server.address() as AddressInfo;
  const host = ["0.0.0.0", "::"].includes(address.host) ? "127.0.0.1" : address.host;
  const url = `http://${host.includes(":") ? `[${host}]` : host}:${port}${runtime.settings.basePath}`;
  return { url, close: () => shutDown(server, runtime) };
}

async function shutDown(server: Server, runtime: Runtime): Promise<void> {
  runtime.services.log.info("shutting down");
  runtime.beginClosing();
  const closed = once(server.close(), "close");
  const sweep = setInterval(() => server.closeIdleConnections(), 50);
  const deadline = setTimeout(() => server.closeAllConnections(), runtime.settings.shutdownMilliseconds);
  await closed;
  clearInterval(sweep);
  clearTimeout(deadline);
  await runtime.close();
}
