import { setMaxListeners } from "node:events";
import { join } from "node:path";
import { type Api, createApi } from "../api/app.ts";
import { loadCustomRoutes } from "../api/custom/custom-routes.ts";
import { apiDocuments } from "../api/documents.ts";
import type { Services } from "../api/services.ts";
import { createAuth } from "../auth/auth.ts";
import { createEngine, type EngineSettings } from "../engine/engine.ts";
import { INSTALLATION_KEY } from "../store/installation.ts";
import { readMeta } from "../store/meta.ts";
import type { Stores } from "../store/stores.ts";
import { runJobs } from "./jobs.ts";
import { createLog } from "./log.ts";
import { createMetrics, type Metrics } from "./metrics.ts";
import { openForServer } from "./open-stores.ts";
import { packageRoot, packageVersion } from "./package-root.ts";
import type { Settings } from "./settings.ts";

/** One engine with its API and background jobs, however requests reach it. */
export interface Runtime {
  settings: Settings;
  services: Services;
  api: Api;
  metrics: Metrics;
  /** Ends event streams and background jobs. Requests can still be served. */
  beginClosing(): void;
  close(): Promise<void>;
}

async function probe({ db, packs }: Stores): Promise<void> {
  const [, mark] = await Promise.all([readMeta(db.read, "installation"), packs.read(INSTALLATION_KEY, 0, 1)]);
  if (!mark) throw new Error("The pack store is not there.");
}

export async function openRuntime(settings: Settings, engineSettings?: Partial<EngineSettings>): Promise<Runtime> {
  const log = createLog(settings.logLevel);
  const customRoutes = await loadCustomRoutes(settings.routesFile, log);
  const stores = await openForServer(settings);
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const onBackgroundError = (error: unknown) => log.error({ err: error }, "background write failed");
  const version = packageVersion();
  const metrics = createMetrics(stores.db, version);
  const services: Services = {
    engine: createEngine(stores, { onBackgroundError, ...engineSettings }),
    auth: createAuth(stores.db, settings),
    log,
    publicUrl: settings.publicUrl,
    basePath: settings.basePath,
    documents: apiDocuments(version, settings.basePath, customRoutes),
    metrics: metrics.render,
    probeStores: () => probe(stores),
    cliFile: join(packageRoot(), "dist", "tome.mjs"),
    closing: closing.signal,
  };
  const jobs = runJobs(services);
  return {
    settings,
    services,
    api: createApi(services, customRoutes),
    metrics,
    beginClosing: () => closing.abort(),
    async close() {
      closing.abort();
      await jobs;
      await stores.close();
      log.flush();
    },
  };
}
