import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ApiClient } from "../../lib/client/api-client.ts";
import { randomText } from "../../lib/core/names.ts";

export const TOME_BIN = fileURLToPath(new URL("../../bin/tome.cjs", import.meta.url));

/**
 * Starts the built `tome serve` on loopback with its own data and saved login.
 * `env` holds the variables that point the CLI or SDK at it.
 */
export async function startServer({ env = {}, data = "", port = 0, token = randomText(32), bin = TOME_BIN } = {}) {
  const home = mkdtempSync(join(tmpdir(), "tome-e2e-"));
  const dataDir = data || join(home, "data");
  const config = { TOME_CONFIG: join(home, "login.json"), TOME_STATE: join(home, "state") };
  const child = spawn(process.execPath, [bin, "serve", "--port", String(port), "--data", dataDir], {
    env: { ...process.env, ...config, TOME_ADMIN_TOKEN: token, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const exited = once(child, "exit");
  let output = "";
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk) => {
        output += chunk;
        const address = /Tome is serving at (http\S+)\s/.exec(output)?.[1];
        if (address) resolve(address);
      });
    }
    exited.then(() => reject(new Error(`The server stopped:\n${output}`)));
  });

  /** Ends the process, keeps its data, and gives its exit status. */
  async function kill(signal: NodeJS.Signals = "SIGKILL") {
    child.kill(signal);
    return (await exited)[0];
  }

  return {
    url,
    token,
    data: dataDir,
    port: Number(new URL(url).port),
    pid: child.pid,
    env: { ...config, TOME_URL: url, TOME_TOKEN: token },
    api: new ApiClient({ url, token }),
    output: () => output,
    kill,
    async stop() {
      await kill("SIGTERM");
      rmSync(home, { recursive: true, force: true });
    },
  };
}

export type Server = Awaited<ReturnType<typeof startServer>>;
