import { existsSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { join } from "node:path";
import { MINUTE } from "../core/time.ts";
import { withAsyncStorage } from "./async-storage.ts";
import { packageRoot } from "./package-root.ts";
import type { Runtime } from "./runtime.ts";

type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

async function startNext(): Promise<Handler> {
  const dir = packageRoot();
  if (!existsSync(join(dir, ".next", "BUILD_ID"))) throw new Error("The dashboard is not built. Run `npm run build`.");
  // TOME_SERVING tells the code inside Next.js's build that this process has its engine already.
  Object.assign(process.env, { NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1", TOME_SERVING: "1" });
  const { default: next } = await import("next");
  const app = next({ dev: false, dir, quiet: true });
  await app.prepare();
  return app.getRequestHandler();
}

/** Next.js, started by the first request for a page, so that a server used only through the API does not carry it. */
export function dashboardHandler({ services: { log }, settings: { basePath, idleMilliseconds } }: Runtime): Handler {
  let started: Promise<Handler> | undefined;
  return async (request, response) => {
    if (basePath && request.url === "/") return void response.writeHead(307, { location: basePath }).end();
    // Starting Next.js can outlast a short idle time on a busy machine.
    response.setTimeout(Math.max(idleMilliseconds, MINUTE));
    // Next.js would take a file named "a.rsc" for its own data, and answer with that instead of the page.
    request.url = request.url?.replace(/^([^?]*)\.rsc(?=$|\?)/, "$1%2Ersc");
    try {
      await withAsyncStorage(async () => {
        started ??= startNext();
        await (await started)(request, response);
      });
    } catch (error) {
      log.error({ err: error }, "the dashboard failed");
      if (!response.headersSent) response.writeHead(503, { "content-type": "text/plain" });
      response.end("The dashboard is not available. The server's log has the cause.\n");
    }
  };
}
