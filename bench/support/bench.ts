import { type Server, startServer, TOME_BIN } from "../../e2e/support/server.ts";
import type { VolumeClient } from "../../lib/client/volume-client.ts";
import { randomText } from "../../lib/core/names.ts";
import { ServerApi } from "../../lib/sdk/server-api.ts";
import { run } from "./measure.ts";
import type { Peer } from "./peers.ts";
import type { Result } from "./report.ts";

/** What a group of measurements gets: new servers, and a folder that is removed afterwards. */
export interface Bench {
  runs: number;
  folder: string;
  server: Server;
  nginx: Peer;
  rclone: Peer;
  report(result: Result): void;
}

export interface BenchVolume {
  id: string;
  name: string;
  api: VolumeClient;
  delete(): Promise<void>;
}

/** A new server that has served a page, as any in use has. Next.js is loaded by then, and shares its process. */
export async function startUsedServer(): Promise<Server> {
  const server = await startServer();
  await (await fetch(`${server.url}/login`)).text();
  return server;
}

export async function newVolume({ url, token }: Server): Promise<BenchVolume> {
  const [client, name] = [new ServerApi({ url, token }), `bench-${randomText(6)}`];
  const { id } = await client.createVolume({ name });
  const api = client.volume(id);
  return { id, name, api, delete: () => api.delete({ confirm: id }) };
}

export function tome(server: Server, ...args: string[]): Promise<string> {
  return run(process.execPath, [TOME_BIN, ...args], { env: server.env });
}

export function curl(...args: string[]): Promise<string> {
  return run("curl", ["--silent", "--show-error", "--fail", "--noproxy", "*", ...args]);
}
