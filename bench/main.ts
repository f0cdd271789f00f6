import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { formatBytes } from "../lib/core/format.ts";
import { dashboard } from "./groups/dashboard.ts";
import { largeFile } from "./groups/large-file.ts";
import { largeVolume } from "./groups/large-volume.ts";
import { hugeDirectory, listings } from "./groups/listings.ts";
import { load } from "./groups/load.ts";
import { memory, startUp } from "./groups/memory.ts";
import { mounts } from "./groups/mounts.ts";
import { smallFiles } from "./groups/small-files.ts";
import { type Bench, startUsedServer } from "./support/bench.ts";
import { startNginx, startRclone } from "./support/peers.ts";
import { HEADER, tableRow } from "./support/report.ts";

const GROUPS: Record<string, (bench: Bench) => Promise<void>> = {
  "large-file": largeFile,
  "small-files": smallFiles,
  listings,
  "huge-directory": hugeDirectory,
  "large-volume": largeVolume,
  mounts,
  load,
  memory,
  "start-up": startUp,
  dashboard,
};

function fail(message: string, hint: string): never {
  console.error(`error: ${message}\nhint: ${hint}`);
  process.exit(2);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "5" }, "no-build": { type: "boolean" } },
});
const chosen = (positionals.length > 0 ? positionals : Object.keys(GROUPS)).map(
  (name) => GROUPS[name] ?? fail(`There is no group "${name}".`, `Choose from ${Object.keys(GROUPS).join(", ")}.`),
);
const absent = ["nginx", "rclone", "wrk", "curl", "/usr/bin/time"].filter(
  (tool) => spawnSync(tool, ["--bad-flag"]).error,
);
if (absent.length > 0)
  fail(`The benchmark needs ${absent.join(", ")}.`, "apt-get install nginx-light rclone wrk curl time");

// Reading extra certificates would add its time to each start of Node.
delete process.env.NODE_EXTRA_CA_CERTS;

const machine = `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, ${formatBytes(totalmem())}, Node ${process.version}`;
const stores = process.env.TOME_DATABASE_URL ? "PostgreSQL and S3" : "SQLite and disk";
console.log(`Medians of ${values.runs} on ${machine}, with ${stores}.\n\n${HEADER}`);

for (const group of chosen) {
  const folder = mkdtempSync(join(tmpdir(), "tome-bench-"));
  const started: { stop(): Promise<void> }[] = [];
  const keep = <Started extends { stop(): Promise<void> }>(process: Started) =>
    (started.push(process) && process) as Started;
  try {
    await group({
      runs: Number(values.runs),
      folder,
      server: keep(await startUsedServer()),
      nginx: keep(await startNginx(folder)),
      rclone: keep(await startRclone(folder)),
      report: (result) => console.log(tableRow(result)),
    });
  } finally {
    await Promise.all(started.map((each) => each.stop()));
    rmSync(folder, { recursive: true, force: true });
  }
}
