import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { Database } from "../store/database.ts";

const BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60];

function storageTotals({ scan }: Database) {
  return scan
    .selectFrom("volumes")
    .where("deleted", "=", 0)
    .select(({ fn }) => [
      fn.countAll().as("volumes"),
      fn.sum("fileCount").as("files"),
      fn.sum("usedBytes").as("used"),
      fn.sum("storedBytes").as("stored"),
    ])
    .executeTakeFirstOrThrow();
}

/** One server's metrics. No label holds a name that a user chose, so their number is fixed and they give nothing away. */
export function createMetrics(db: Database, version: string) {
  const registry = new Registry();
  const registers = [registry];
  const gauge = (name: string, help: string) => new Gauge({ name, help, registers });
  const counter = (name: string, help: string, ...labelNames: string[]) =>
    new Counter({ name, help, labelNames, registers });
  new Gauge({ name: "tome_info", help: "The release", labelNames: ["version"], registers }).set({ version }, 1);
  const storage = {
    volumes: gauge("tome_volumes", "Volumes"),
    files: gauge("tome_files", "Files at the volumes' heads"),
    used: gauge("tome_used_bytes", "The size of those files"),
    stored: gauge("tome_stored_bytes", "The size of the blocks kept, history included"),
  };
  let watchingProcess = false;

  return {
    requests: counter("tome_requests_total", "API requests answered", "route", "status"),
    durations: new Histogram({
      name: "tome_request_duration_seconds",
      help: "From a request's headers to the end of its answer",
      labelNames: ["route"],
      buckets: BUCKETS,
      registers,
    }),
    received: counter("tome_received_bytes_total", "Bytes received in API requests"),
    sent: counter("tome_sent_bytes_total", "Bytes sent in API answers"),
    cut: counter("tome_connections_cut_total", "Connections that the server ended", "reason"),
    active: gauge("tome_active_requests", "API requests under way"),
    reserved: gauge("tome_transfer_memory_bytes", "Memory claimed by transfers under way"),
    connections: gauge("tome_connections", "Open connections"),

    async render(): Promise<string> {
      // From the first scrape, so that a server which nobody scrapes runs no sampling timers.
      if (!watchingProcess) collectDefaultMetrics({ register: registry });
      watchingProcess = true;
      // The other metrics matter most when the database is away.
      const totals = await storageTotals(db).catch(() => undefined);
      for (const [name, metric] of Object.entries(storage)) {
        metric.set(totals ? Number(totals[name as keyof typeof storage]) : Number.NaN);
      }
      return registry.metrics();
    },
  };
}

export type Metrics = ReturnType<typeof createMetrics>;
