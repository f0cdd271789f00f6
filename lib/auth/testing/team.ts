import { afterEach, expect } from "vitest";
import { ApiClient } from "../../client/api-client.ts";
import { randomText } from "../../core/names.ts";
import { startTestServer } from "../../server/testing/test-server.ts";

const running: { close(): Promise<void> }[] = [];

afterEach(async () => {
  await Promise.all(running.splice(0).map((server) => server.close()));
});

/** A server for one test, with ways to be other people on it. */
export async function startTeam(options: Parameters<typeof startTestServer>[0] = {}) {
  const server = await startTestServer({ ...options, env: { TOME_LOG_LEVEL: "silent", ...options.env } });
  running.push(server);
  const { url } = server;
  const send = (headers: object, route: string, init: RequestInit = {}) =>
    fetch(`${url}/api/v1${route}`, { ...init, headers: { ...headers, ...init.headers } });

  const as = (token: string) => {
    const api = new ApiClient({ url, token, retries: 0 });
    return {
      token,
      api,
      access: api.access,
      fetch: (route: string, init?: RequestInit) => send({ authorization: `Bearer ${token}` }, route, init),
      /** Makes a token with this one. */
      async derive(terms = {}) {
        const made = await api.access.createToken({ name: randomText(8), role: "viewer", ...terms });
        return { ...as(made.secret), info: made };
      },
    };
  };

  return {
    ...server,
    as,
    admin: as(server.token),
    stranger: (route: string, init?: RequestInit) => send({}, route, init),
    async person(name: string, role) {
      await server.api.access.addPerson({ name, role });
      return as((await server.api.access.createPersonalToken(name)).secret);
    },
    /** Requests with the cookie that a token or a link's secret gives. */
    async browser(token: string) {
      const answer = await send({}, "/session", { method: "POST", body: JSON.stringify({ token }) });
      const cookie = answer.headers.get("set-cookie").split(";")[0];
      return Object.assign((route: string, init?: RequestInit) => send({ cookie }, route, init), { cookie });
    },
    /** Moves the database's clock on. */
    travel(milliseconds: number) {
      const { db } = server.engine;
      const now = db.now.bind(db);
      db.now = () => now() + milliseconds;
    },
    close() {
      running.splice(running.indexOf(server), 1);
      return server.close();
    },
  };
}

export const statusOf = async (answer: Promise<Response>) => (await answer).status;
export const refusal = (code: string) => expect.objectContaining({ code });
