import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

/** Stands between a client and the service at `target`, as a network that can fail. */
export async function startRelay(target: string) {
  const { hostname, port } = new URL(target);
  const sockets = new Set<Socket>();
  let state: "open" | "refusing" | "silent" = "open";
  let losesAnswerTo: RegExp | undefined;

  const server = createServer({ noDelay: true }, (client) => {
    if (state === "refusing") return void client.resetAndDestroy();
    const service = connect({ host: hostname, port: Number(port), noDelay: true });
    let losesAnswer = false;
    client.on("data", (bytes) => {
      if (losesAnswerTo?.test(bytes.toString("latin1"))) [losesAnswer, losesAnswerTo] = [true, undefined];
      if (state === "open") service.write(bytes);
    });
    service.on("data", (bytes) => {
      if (losesAnswer) client.destroy();
      else if (state === "open") client.write(bytes);
    });
    for (const [socket, other] of [
      [client, service],
      [service, client],
    ]) {
      sockets.add(socket);
      socket.on("error", () => {}).on("close", () => sockets.delete(socket) && other.destroySoon());
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const hangUp = () => {
    for (const socket of sockets) socket.destroy();
  };

  return {
    /** `target`, through the relay. */
    url: target.replace(`${hostname}:${port}`, `127.0.0.1:${(server.address() as AddressInfo).port}`),
    /** Breaks every connection, and refuses new ones. */
    cut() {
      state = "refusing";
      hangUp();
    },
    /** Keeps connections open, and passes nothing. */
    silence() {
      state = "silent";
    },
    mend() {
      if (state === "silent") hangUp();
      state = "open";
    },
    /** The next message that matches arrives, and its connection breaks before the answer does. */
    loseAnswerTo(message: RegExp) {
      losesAnswerTo = message;
    },
    stop() {
      server.close();
      hangUp();
    },
  };
}
