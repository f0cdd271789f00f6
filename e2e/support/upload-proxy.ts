import { once } from "node:events";
import { createServer, type IncomingMessage, request, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";

export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  size: number;
  /** Its place among the block uploads, from 1; 0 for any other request. */
  block: number;
  isCommit: boolean;
  /** Passes the request on. `deliver: false` hangs up on the browser once the server has answered. */
  forward(options?: { deliver?: boolean }): void;
}

/** A proxy on loopback that counts the block bytes that arrive, and misbehaves as its `rule` says. */
export async function startUploadProxy(target: string) {
  const proxy = {
    url: "",
    blockRequests: 0,
    storedRequests: 0,
    storedBytes: 0,
    rule: (exchange: Exchange): unknown => exchange.forward(),
    passAll() {
      proxy.rule = ({ forward }) => forward();
    },
    /** Lets `count` more block uploads through and leaves later ones hanging. `release` sends those on. */
    holdAfter(count: number) {
      const last = proxy.blockRequests + count;
      const held: Exchange[] = [];
      proxy.rule = (exchange) => (exchange.block > last ? held.push(exchange) : exchange.forward());
      return {
        held,
        release() {
          proxy.passAll();
          for (const { forward, request } of held) if (!request.socket.destroyed) forward();
        },
      };
    },
    close() {
      server.closeAllConnections();
      server.close();
    },
  };

  const server = createServer((incoming, response) => {
    const { method, headers, url = "" } = incoming;
    const size = Number(headers["content-length"] ?? 0);
    const block = method === "POST" && url.endsWith("/blocks") ? ++proxy.blockRequests : 0;
    const forward = ({ deliver = true } = {}) => {
      const outgoing = request(target, { path: url, method, headers, agent: false }, (answer) => {
        if (block && answer.statusCode === 200) {
          proxy.storedRequests++;
          proxy.storedBytes += size;
        }
        if (!deliver) return response.destroy();
        response.writeHead(answer.statusCode ?? 502, answer.headers).flushHeaders();
        answer.pipe(response);
      });
      outgoing.on("error", () => response.destroy());
      response.on("close", () => outgoing.destroy());
      incoming.pipe(outgoing);
    };
    const isCommit = method === "POST" && url.endsWith("/commits");
    proxy.rule({ request: incoming, response, size, block, isCommit, forward });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  proxy.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return proxy;
}
