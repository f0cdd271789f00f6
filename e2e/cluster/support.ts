import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { randomText } from "../../lib/core/names.ts";
import { sleep } from "../../lib/core/time.ts";
import { reserveServices } from "../../lib/store/testing/test-services.ts";
import { freePort } from "../../scripts/lib/services.mjs";
import { examplesIn } from "../support/docs.ts";
import { type Server, startServer } from "../support/server.ts";

/** A new installation on PostgreSQL and S3. `stop` ends every server that was started on it, and removes it. */
export async function newCluster(postgres?: string) {
  const services = await reserveServices(undefined, postgres);
  const token = randomText(32);
  const servers: Server[] = [];
  return {
    ...services,
    token,
    async start({ env = {}, port = 0 } = {}) {
      const server = await startServer({ token, port, env: { TOME_LOG_LEVEL: "warn", ...services.env, ...env } });
      servers.push(server);
      return server;
    },
    async stop() {
      await Promise.all(servers.map((server) => server.stop()));
      await services.remove();
    },
  };
}

/** nginx in front of two servers, set up as docs/cluster.md says. */
export async function startBalancer([first, second]: Server[]) {
  const folder = mkdtempSync(join(tmpdir(), "tome-nginx-"));
  const port = await freePort();
  const site = examplesIn("docs/cluster.md", "nginx")[0]
    .replace(/:3001\b|:3002\b/g, (shown) => `:${(shown === ":3001" ? first : second).port}`)
    .replace(/listen \d+/, `listen 127.0.0.1:${port}`);
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${kind};`);
  writeFileSync(
    join(folder, "nginx.conf"),
    `daemon off; master_process off; pid nginx.pid; error_log error.log; events { worker_connections 1000; }
    http { access_log off; ${temporary.join(" ")} ${site} }`,
  );
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const child = spawn("nginx", ["-e", "stderr", "-p", folder, "-c", "nginx.conf"], { env, stdio: "inherit" });
  const exited = once(child, "exit");
  const url = `http://127.0.0.1:${port}`;
  while (!(await fetch(`${url}/api/health`).catch(() => undefined))) {
    if (child.exitCode !== null) throw new Error("nginx did not start.");
    await sleep(50);
  }
  return {
    url,
    async stop() {
      child.kill();
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
