import type { IncomingMessage, Server } from "node:http";
import type { Socket } from "node:net";
import type { Runtime } from "./runtime.ts";
import type { Traffic } from "./traffic.ts";

/**
 * Keeps open connections within the limit. At the limit a new one takes the place of the one that has been longest
 * without a signed-in request, so strangers who hold connections open cannot keep anyone out.
 */
export function limitConnections(server: Server, { settings, metrics }: Runtime, traffic: Traffic): void {
  // Each with its latest request, least recently used first.
  const open = new Map<Socket, IncomingMessage | undefined>();
  const touch = (request: IncomingMessage) => open.delete(request.socket) && open.set(request.socket, request);
  server.on("request", touch).on("checkContinue", touch);

  server.on("connection", (socket) => {
    open.set(socket, undefined);
    socket.on("close", () => {
      open.delete(socket);
      metrics.connections.set(open.size);
    });
    for (const [other, request] of open) {
      if (open.size <= settings.maxConnections) break;
      if (request && traffic.exchangeOf(request)?.principal) continue;
      open.delete(other);
      other.destroy();
      metrics.cut.inc({ reason: "crowded" });
    }
    metrics.connections.set(open.size);
  });
}
