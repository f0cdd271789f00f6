import { once } from "node:events";
import { createServer, type IncomingMessage, request, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";

export interface Exchange {
  /** The method and the path's last part, such as `POST /blocks/read`. */
  route: string;
  /** How many requests for this route came before. */
  earlier: number;
  request: IncomingMessage;
  response: ServerResponse;
  /** Has the server answer, and gives that answer without passing it on. */
  fetch(): Promise<{ status: number; headers: IncomingMessage["headers"]; body: Buffer }>;
}

/**
 * A proxy on loopback that misbehaves on demand. `intercept` answers true when it has dealt with an exchange,
 * and anything else to let it pass.
 */
export async function startProxy(target: string, intercept: (exchange: Exchange) => unknown = () => {}) {
  const routes: string[] = [];
  const server = createServer(async (incoming, response) => {
    const path = new URL(incoming.url ?? "", target).pathname.replace(/^\/api\/v1(\/volumes\/[^/]+)?/, "");
    const route = `${incoming.method} ${path}`;
    const earlier = routes.filter((seen) => seen === route).length;
    routes.push(route);
    async function fetch() {
      const outgoing = request(target + incoming.url, { method: incoming.method, headers: incoming.headers });
      incoming.on("error", () => outgoing.destroy()).pipe(outgoing.on("error", () => {}));
      const [answer] = await once(outgoing, "response");
      return { status: answer.statusCode, headers: answer.headers, body: await buffer(answer) };
    }
    try {
      if ((await intercept({ route, earlier, request: incoming, response, fetch })) === true) return;
      const { status, headers, body } = await fetch();
      response.writeHead(status, headers).end(body);
    } catch {
      response.destroy();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    routes,
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/** Passes on the first half of the answer, then hangs up or falls silent. */
export async function answerHalf({ fetch, response }: Exchange, then: "cut" | "stall") {
  const { status, headers, body } = await fetch();
  response.writeHead(status, headers).write(body.subarray(0, body.length / 2), () => {
    if (then === "cut") response.destroy();
  });
  return true;
}
