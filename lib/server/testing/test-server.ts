import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createFirstAdmin } from "../../auth/built-in-admin.ts";
import { ApiClient } from "../../client/api-client.ts";
import { randomText } from "../../core/names.ts";
import type { EngineSettings } from "../../engine/engine.ts";
import { ON_CLUSTER, reserveServices } from "../../store/testing/test-services.ts";
import { listen } from "../http-server.ts";
import { openRuntime } from "../runtime.ts";
import { readSettings } from "../settings.ts";

interface Options {
  /** TOME_* variables. */
  env?: Record<string, string>;
  engine?: Partial<EngineSettings>;
  /** A data folder of the caller's, which `close` leaves. */
  data?: string;
  port?: number;
  token?: string;
}

/** The real API and engine in this process, on loopback, with data of their own. It needs no build. */
export async function startTestServer({ env, engine, data, port = 0, token = randomText(32) }: Options = {}) {
  const folder = data ?? mkdtempSync(join(tmpdir(), "tome-test-"));
  const reserved = ON_CLUSTER ? await reserveServices(folder) : undefined;
  const settings = readSettings({ TOME_ADMIN_TOKEN: token, TOME_LOG_LEVEL: "error", ...reserved?.env, ...env }, folder);
  const runtime = await openRuntime(settings, { readerDelayMilliseconds: 0, ...engine });
  await createFirstAdmin(runtime.services.auth);
  const server = await listen(runtime, { host: "127.0.0.1", port });
  const { url } = server;
  const api = new ApiClient({ url, token, retries: 0 });
  return {
    url,
    token,
    api,
    data: folder,
    services: runtime.services,
    engine: runtime.services.engine,
    /** A request to a route under /api/v1, as the admin. */
    fetch: (route: string, init: RequestInit = {}) =>
      fetch(`${url}/api/v1${route}`, { ...init, headers: { authorization: `Bearer ${token}`, ...init.headers } }),
    async close() {
      await server.close();
      if (!data) await reserved?.remove();
      if (!data) rmSync(folder, { recursive: true, force: true });
    },
  };
}

export type TestServer = Awaited<ReturnType<typeof startTestServer>>;
