import { chmodSync, copyFileSync, existsSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import packageJson from "../package.json";
import { runProgram, runTome } from "./support/cli.ts";
import { expect, test } from "./support/cli-fixtures.ts";

function useSavedLogin(tome) {
  Object.assign(tome.env, { TOME_URL: "", TOME_TOKEN: "", TOME_CONFIG: tome.local("config/login.json") });
  return (url, input) => runTome(["login", url], { env: tome.env, input });
}

test("login saves a token that works, for the owner alone, and logout forgets it", async ({ tome, server }) => {
  const login = useSavedLogin(tome);
  expect(await tome.fails("list")).toContain("tome login");
  expect((await login(`${server.url}/`, `${server.token}\r\n`)).code).toBe(0);
  expect(statSync(tome.env.TOME_CONFIG).mode & 0o777).toBe(0o600);
  expect((await login(server.url, "wrong")).code).toBe(1);
  expect((await login(server.url, "")).code).toBe(2);
  expect((await login("tome.example.com", server.token)).stderr).toContain("with its scheme");
  await tome.ok("info", tome.volume);
  await tome.ok("logout");
  expect(existsSync(tome.env.TOME_CONFIG)).toBe(false);
});

test("the saved token never goes to another address", async ({ tome, server }) => {
  await useSavedLogin(tome)(server.url, server.token);
  const other = await tome.proxy();
  expect(await tome.fails("list")).toContain(`not logged in to ${other.url}`);
  expect(other.routes).toEqual([]);
  tome.env.TOME_URL = `${server.url}/`;
  await tome.ok("list");
});

test("a server that is away, or is not Tome, is explained", async ({ tome }) => {
  const proxy = await tome.proxy(({ response }) => Boolean(response.end("<html>")));
  expect(await tome.fails("list")).toContain("not as a Tome server");
  proxy.stop();
  tome.env.TOME_RETRIES = "0";
  expect(await tome.fails("list")).toContain("ECONNREFUSED");
});

test("dashboard prints and opens a link that signs in once", async ({ tome, server }) => {
  tome.writeLocal({ browser: '#!/bin/sh\necho "$1" > opened' });
  chmodSync(tome.local("browser"), 0o755);
  tome.env.BROWSER = tome.local("browser");
  const { stdout } = await tome.ok("dashboard", tome.volume);
  await expect.poll(() => tome.readLocal("opened"), { timeout: 30_000 }).toBe(stdout);

  const link = new URL(stdout);
  expect([link.pathname, link.searchParams.get("next")]).toEqual(["/login", `/volumes/main/${tome.volume}/files`]);
  const body = JSON.stringify({ token: new URLSearchParams(link.hash.slice(1)).get("token") });
  const headers = { "content-type": "application/json", origin: server.url };
  const signIn = async () => (await fetch(`${server.url}/api/v1/session`, { method: "POST", headers, body })).ok;
  expect([await signIn(), await signIn()]).toEqual([true, false]);
});

test("the single file runs with Node alone, and holds no server", async ({ tome }) => {
  copyFileSync(fileURLToPath(new URL("../dist/tome.mjs", import.meta.url)), tome.local("tome.mjs"));
  const single = (...args) => runProgram(process.execPath, ["tome.mjs", ...args], tome);
  tome.writeLocal({ "dir/a": "1", "dir/b.tmp": "2" });
  expect((await single("--version")).stdout).toBe(`${packageJson.version}\n`);
  expect((await single("put", tome.volume, "dir", "--exclude", "*.tmp", "--query", "files")).stdout).toBe("1\n");
  expect((await single("get", tome.volume, "dir/a", "-")).stdout).toBe("1");
  for (const args of [
    ["serve", "--port", "0", "--data", "data"],
    ["admin", "token", "--data", "data"],
  ]) {
    expect(await single(...args)).toMatchObject({ code: 1, stderr: expect.stringContaining("need the whole package") });
  }
  expect(tome.readLocal("tome.mjs")).not.toContain("better-sqlite3");
});
