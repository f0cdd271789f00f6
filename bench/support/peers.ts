import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { sleep } from "../../lib/core/time.ts";
import { freePort } from "../../scripts/lib/free-port.mjs";

export interface Peer {
  url: string;
  /** The folder that it serves. */
  root: string;
  stop(): Promise<void>;
}

async function start(root: string, port: number, command: string, args: string[]): Promise<Peer> {
  mkdirSync(root, { recursive: true });
  const child = spawn(command, args, { stdio: ["ignore", "ignore", "inherit"] });
  const exited = once(child, "exit");
  const url = `http://127.0.0.1:${port}`;
  for (let tries = 0; !(await fetch(url, { method: "OPTIONS" }).catch(() => undefined)); tries++) {
    if (tries > 100 || child.exitCode !== null) throw new Error(`${command} did not start.`);
    await sleep(100);
  }
  return { url, root, stop: async () => void (child.kill() && (await exited)) };
}

export async function startNginx(folder: string): Promise<Peer> {
  const [port, root, config] = [await freePort(), join(folder, "nginx"), join(folder, "nginx.conf")];
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (kind) => `${kind}_temp_path ${folder}/nginx-${kind};`,
  );
  writeFileSync(
    config,
    `daemon off; worker_processes auto; pid ${folder}/nginx.pid; error_log stderr;
    ${process.getuid?.() === 0 ? `user ${userInfo().username};` : ""}
    events {}
    http {
      access_log off; sendfile on; keepalive_requests 1000000; types { text/html html; } ${temporary.join(" ")}
      server {
        listen 127.0.0.1:${port}; root ${root}; client_max_body_size 0;
        dav_methods PUT; create_full_put_path on; autoindex on; autoindex_format json;
      }
    }`,
  );
  return start(root, port, "nginx", ["-e", "stderr", "-c", config]);
}

export async function startRclone(folder: string): Promise<Peer> {
  const [port, root] = [await freePort(), join(folder, "rclone")];
  return start(root, port, "rclone", [
    "serve",
    "webdav",
    root,
    "--addr",
    `127.0.0.1:${port}`,
    "--config",
    "",
    "--quiet",
  ]);
}
