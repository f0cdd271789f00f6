import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { sleep } from "../../lib/core/time.ts";

/** Debian puts it in /usr/sbin, which an ordinary user's PATH leaves out. */
export const NGINX = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"]
  .map((folder) => join(folder, "nginx"))
  .find(existsSync);

/** The real nginx on loopback. Apart from `locations`, and where it keeps its files, every setting is its default. */
export function startNginx(port: number, locations: string) {
  return startNginxWith((folder) => `server { listen 127.0.0.1:${port}; root ${folder}/nothing; ${locations} }`);
}

/** The same, with whole blocks of the caller's own. */
export async function startNginxWith(blocksIn: (folder: string) => string) {
  const folder = mkdtempSync(join(tmpdir(), "tome-nginx-"));
  const kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
  writeFileSync(
    join(folder, "nginx.conf"),
    `daemon off; pid ${folder}/pid; ${process.getuid?.() === 0 ? "user root;" : ""}
    events {}
    http {
      access_log ${folder}/access.log; ${kinds.map((kind) => `${kind}_temp_path ${folder}/${kind};`).join(" ")}
      ${blocksIn(folder)}
    }`,
  );
  const child = spawn(NGINX, ["-e", "stderr", "-c", join(folder, "nginx.conf")]);
  const exited = once(child, "exit");
  let errors = "";
  child.stderr.on("data", (chunk) => (errors += chunk));
  // It writes this file once it is listening.
  while (!existsSync(join(folder, "pid"))) {
    if (child.exitCode !== null) throw new Error(`nginx did not start:\n${errors}`);
    await sleep(20);
  }
  return {
    errors: () => errors,
    async stop() {
      child.kill();
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
