import { setMaxListeners } from "node:events";
import { join } from "node:path";
import { pino } from "pino";
import { type Api, createApi } from "../api/app.ts";
import { loadCustomRoutes } from "../api/custom/custom-routes.ts";
import type { Services } from "../api/services.ts";
import { Auth } from "../auth/auth.ts";
import { createEngine, type EngineSettings } from "../engine/engine.ts";
import { runJobs } from "./jobs.ts";
import { openForServer } from "./open-stores.ts";
import { packageRoot, packageVersion } from "./package-root.ts";
import type { Settings } from "./settings.ts";

/** One engine with its API and background jobs, however requests reach it. */
export interface Runtime {
  settings: Settings;
  services: Services;
  api: Api;
  /** Ends event streams and background jobs. Requests can still be served. */
  beginClosing(): void;
  close(): Promise<void>;
}

export async function openRuntime(settings: Settings, engineSettings?: Partial<EngineSettings>): Promise<Runtime> {
  const log = pino({ level: settings.logLevel }, process.stderr);
  const customRoutes = await loadCustomRoutes(settings.routesFile, log);
  const stores = await openForServer(settings);
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const onBackgroundError = (error: unknown) => log.error({ err: error }, "background write failed");
  const services: Services = {
    engine: createEngine(stores, { onBackgroundError, ...engineSettings }),
    auth: new Auth(stores.db, settings),
    log,
    publicUrl: settings.publicUrl,
    cliFile: join(packageRoot(), "dist", "tome.mjs"),
    version: packageVersion(),
    closing: closing.signal,
  };
  const jobs = runJobs(services);
  return {
    settings,
    services,
    api: createApi(services, customRoutes),
    beginClosing: () => closing.abort(),
    async close() {
      closing.abort();
      await jobs;
      await stores.close();
    },
  };
}
