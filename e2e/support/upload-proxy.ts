import { type Exchange as ProxyExchange, startProxy } from "./proxy.ts";

interface Exchange extends ProxyExchange {
  size: number;
  /** Its place among the block uploads, from 1; 0 for any other request. */
  block: number;
  isCommit: boolean;
}

/** A proxy on loopback that counts the block bytes that arrive, and misbehaves as its `rule` says. */
export async function startUploadProxy(target: string) {
  const proxy = {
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
  };

  const { url, stop } = await startProxy(target, (exchange) => {
    const size = Number(exchange.request.headers["content-length"] ?? 0);
    const block = exchange.route === "POST /blocks" ? ++proxy.blockRequests : 0;
    const onAnswer = (status: number) => {
      if (!block || status !== 200) return;
      proxy.storedRequests++;
      proxy.storedBytes += size;
    };
    const forward: Exchange["forward"] = (options) => exchange.forward({ ...options, onAnswer });
    proxy.rule({ ...exchange, size, block, isCommit: exchange.route === "POST /commits", forward });
    return true;
  });
  return Object.assign(proxy, { url, stop });
}
