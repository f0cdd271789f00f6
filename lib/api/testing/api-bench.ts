import { request } from "node:http";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect } from "vitest";
import { randomText } from "../../core/names.ts";
import { startTestServer, type TestServer } from "../../server/testing/test-server.ts";

/** One server for a test file, reached only over HTTP. */
export function serverForFile() {
  const bench = {
    server: undefined as TestServer,
    cookie: "",
    /** A new volume, and requests to the routes below it with a token or, as a browser, with the cookie. */
    async volume(options = {}, environment?: string) {
      const { server } = bench;
      const info = await server.api.createVolume({ name: `v${randomText(8)}`, ...options }, environment);
      const base = `/volumes/${info.id}`;
      return {
        ...info,
        api: server.api.volume(info.id),
        fetch: (route: string, init?: RequestInit) => server.fetch(base + route, init),
        post: (route: string, body: unknown, init?: RequestInit) =>
          server.fetch(base + route, { method: "POST", body: JSON.stringify(body), ...init }),
        browse: (route: string, init: RequestInit = {}) =>
          fetch(`${server.url}/api/v1${base}${route}`, { ...init, headers: { cookie: bench.cookie, ...init.headers } }),
        /** Sends the address as it is, which `fetch` would tidy first. The caller ends the request. */
        open: (method: string, route: string, headers = {}) =>
          request(server.url, {
            method,
            path: `/api/v1${base}${route}`,
            headers: { authorization: `Bearer ${server.token}`, ...headers },
          }),
      };
    },
  };
  beforeAll(async () => {
    bench.server = await startTestServer({ env: { TOME_LOG_LEVEL: "silent" } });
    const body = JSON.stringify({ token: bench.server.token });
    const signIn = await fetch(`${bench.server.url}/api/v1/session`, { method: "POST", body });
    bench.cookie = signIn.headers.get("set-cookie").split(";")[0];
  });
  afterAll(() => bench.server.close());
  return bench;
}

export function answerTo(sent: ReturnType<typeof request>): Promise<Response> {
  return new Promise((resolve, reject) => {
    sent.on("error", reject).on("response", async (incoming) => {
      resolve(new Response(await text(incoming), { status: incoming.statusCode, headers: incoming.headers }));
    });
  });
}

export async function expectProblem(answer: Promise<Response>, status: number, code: string, fields = {}) {
  const response = await answer;
  expect(await response.json()).toMatchObject({ status, code, detail: expect.any(String), ...fields });
  expect([response.status, response.headers.get("content-type")]).toEqual([status, "application/problem+json"]);
}
