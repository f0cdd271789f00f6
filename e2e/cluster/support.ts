import { randomText } from "../../lib/core/names.ts";
import { reserveServices } from "../../lib/store/testing/test-services.ts";
import { freePort } from "../../scripts/lib/free-port.mjs";
import { examplesIn } from "../support/docs.ts";
import { startNginxWith } from "../support/nginx.ts";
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
  const port = await freePort();
  const site = examplesIn("docs/cluster.md", "nginx")[0]
    .replace(/:3001\b|:3002\b/g, (shown) => `:${(shown === ":3001" ? first : second).port}`)
    .replace(/listen \d+/, `listen 127.0.0.1:${port}`);
  const { stop } = await startNginxWith(() => site);
  return { url: `http://127.0.0.1:${port}`, stop };
}
