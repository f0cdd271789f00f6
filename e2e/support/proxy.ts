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
  /** Passes the request on, and its answer back. `deliver: false` hangs up once the server has answered. */
  forward(options?: { deliver?: boolean; onAnswer?: (status: number) => void }): void;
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
    async function send(): Promise<IncomingMessage> {
      const { url, method, headers } = incoming;
      const outgoing = request(target, { path: url, method, headers, agent: false });
      response.on("close", () => outgoing.destroy());
      incoming.pipe(outgoing.on("error", () => {}));
      return (await once(outgoing, "response"))[0];
    }
    async function fetch() {
      const answer = await send();
      return { status: answer.statusCode ?? 502, headers: answer.headers, body: await buffer(answer) };
    }
    const forward: Exchange["forward"] = ({ deliver = true, onAnswer } = {}) =>
      void send().then(
        (answer) => {
          const status = answer.statusCode ?? 502;
          onAnswer?.(status);
          if (!deliver) return response.destroy();
          response.writeHead(status, answer.headers).flushHeaders();
          answer.on("error", () => response.destroy()).pipe(response);
        },
        () => response.destroy(),
      );
    try {
      if ((await intercept({ route, earlier, request: incoming, response, fetch, forward })) !== true) forward();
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
