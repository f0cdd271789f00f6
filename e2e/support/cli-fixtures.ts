import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test as base, expect } from "vitest";
import { randomText } from "../../lib/core/names.ts";
import { removeDraft } from "../../lib/sdk/transfer/drafts.ts";
import { runTome } from "./cli.ts";
import { startProxy } from "./proxy.ts";
import { type Server, startServer, TOME_BIN } from "./server.ts";
import { writeTree } from "./trees.ts";

async function makeWorld(server: Server, cwd: string, cleanups: (() => void)[]) {
  const volume = `v-${randomText(8).toLowerCase()}`;
  const { id } = await server.api.createVolume({ name: volume });
  const api = server.api.volume(id);
  /** Change it to change what the next commands see. */
  const env: Record<string, string> = { ...server.env, TOME_ENV: "" };
  const run = (...args: string[]) => runTome(args, { cwd, env });
  /** Runs a command that must succeed. */
  async function ok(...args: string[]) {
    const result = await run(...args);
    expect(result.code, result.stderr).toBe(0);
    return result;
  }

  return {
    volume,
    api,
    cwd,
    env,
    run,
    ok,
    json: async (...args: string[]) => JSON.parse((await ok(...args, "--json")).stdout),
    /** Runs a command that must fail with status 1, and answers with what it said. */
    async fails(...args: string[]) {
      const { code, stderr } = await run(...args);
      expect(code, stderr).toBe(1);
      expect(stderr).toMatch(/^error: .*\n(hint: .*\n)?$/);
      return stderr;
    },
    /** Starts a command that the test will signal. */
    start(...args: string[]) {
      const child = spawn(process.execPath, [TOME_BIN, ...args], { cwd, env: { ...process.env, ...env } });
      cleanups.push(() => child.kill("SIGKILL"));
      let stderr = "";
      child.stderr.setEncoding("utf8").on("data", (chunk) => {
        stderr += chunk;
      });
      return {
        child,
        ended: once(child, "close").then(([code]) => ({ code, stderr })),
        /** Waits until its standard error holds this. */
        says: (words: string) => expect.poll(() => stderr, { timeout: 100_000 }).toContain(words),
      };
    },
    /** Sends the next commands through a proxy. */
    async proxy(intercept?: Parameters<typeof startProxy>[1]) {
      const proxy = await startProxy(server.url, intercept);
      cleanups.push(proxy.stop);
      env.TOME_URL = proxy.url;
      return proxy;
    },
    local: (path: string) => join(cwd, path),
    readLocal: (path: string) => readFileSync(join(cwd, path), "utf8"),
    writeLocal: (files: Parameters<typeof writeTree>[1]) => writeTree(cwd, files),
    readRemote: async (path: string) => Buffer.from(await api.readFile(path)).toString(),
    async writeRemote(files: Record<string, string | Uint8Array>) {
      for (const [path, content] of Object.entries(files)) await api.writeFile(path, content, { force: true });
    },
    /** Every path in the volume, sorted. */
    remotePaths: async () => (await api.entries({ recursive: true })).items.map(({ path }) => path).sort(),
  };
}

export type World = Awaited<ReturnType<typeof makeWorld>>;

/** CLI and SDK tests: one server for each file, and for each test a new volume and a folder to run commands in. */
export const test = base.extend<{ server: Server; tome: World }>({
  server: [
    // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's needs from this pattern
    async ({}, use) => {
      const server = await startServer();
      await use(server);
      await server.stop();
    },
    { scope: "file" },
  ],
  tome: async ({ server }, use) => {
    const cwd = realpathSync(mkdtempSync(join(tmpdir(), "tome-e2e-")));
    const cleanups: (() => void)[] = [];
    await use(await makeWorld(server, cwd, cleanups));
    for (const cleanup of cleanups) cleanup();
    removeDraft(cwd);
  },
});

export { expect };
