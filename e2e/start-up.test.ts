import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { runTome } from "./support/cli.ts";
import { scratchFolder, scratchServer } from "./support/scratch.ts";

const signIn = (url: string, token: string) =>
  fetch(`${url}/api/v1/session`, { method: "POST", body: JSON.stringify({ token }) });

test("the first start prints a link that works once and signs the CLI in; later starts print no secret", async () => {
  const data = scratchFolder();
  const login = { TOME_CONFIG: join(scratchFolder(), "login.json") };
  const first = await scratchServer({ data, token: "", env: login });
  await expect.poll(first.output).toContain("/login#token=");
  const secret = /\/login#token=(\S+)/.exec(first.output())[1];
  expect((await fetch(`${first.url}/api/v1/volumes`)).status).toBe(401);
  expect((await fetch(`${first.url}/api/health`)).status).toBe(200);
  expect((await signIn(first.url, secret)).headers.get("set-cookie")).toMatch(/HttpOnly.*SameSite=/);
  expect((await signIn(first.url, secret)).status).toBe(401);
  expect(statSync(login.TOME_CONFIG).mode & 0o777).toBe(0o600);
  expect(await runTome(["create", "weights"], { env: login })).toMatchObject({ code: 0 });
  await first.stop();

  const second = await scratchServer({ data, token: "", env: login });
  expect((await runTome(["list"], { env: login })).stdout).toContain("weights");
  expect(second.output()).not.toContain("token=");
  const { stdout: recovered } = await runTome(["admin", "token", "--data", data]);
  expect(await (await signIn(second.url, recovered)).json()).toMatchObject({ role: "admin" });
});

test("a server that cannot start says why in one line", async () => {
  const server = await scratchServer();
  const file = join(scratchFolder(), "file");
  writeFileSync(file, "");
  const reason = async (data: string, port = 0, env = {}) => {
    const { code, stderr } = await runTome(["serve", "--port", String(port), "--data", data], {
      env: { ...server.env, ...env },
    });
    expect([code, stderr.trimEnd().split("\n").length]).toEqual([1, 1]);
    return stderr;
  };
  expect(await reason(scratchFolder(), server.port)).toContain(`Port ${server.port} on 127.0.0.1 is already in use`);
  expect(await reason(server.data)).toContain("Another Tome server is using the data folder");
  expect(await reason(join(file, "data"))).toContain("Cannot write to the data folder");
  expect(await reason(scratchFolder(), 0, { TOME_ADMIN_TOKEN: "short" })).toContain("24 characters or more");
});

test("data from a newer release is refused", async () => {
  const server = await scratchServer();
  await server.kill("SIGTERM");
  new Database(join(server.data, "tome.db")).exec("update meta set value = '99' where key = 'format'").close();
  const { code, stderr } = await runTome(["serve", "--port", "0", "--data", server.data], { env: server.env });
  expect([code, stderr]).toEqual([1, expect.stringContaining("storage format 99, from a newer release")]);
});
