import { once } from "node:events";
import { readdirSync, renameSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import { answerTo } from "../lib/api/testing/api-bench.ts";
import { scratchServer } from "./support/scratch.ts";
import type { Server } from "./support/server.ts";

const EVENTUALLY = { timeout: 30_000 };
const bearer = (token: string) => ({ authorization: `Bearer ${token}` });

function logOf(server: Server) {
  const lines = server.output().split("\n").slice(0, -1);
  return lines.filter((line) => line.startsWith("{")).map((line) => JSON.parse(line));
}

/** An upload of two bytes that the server has accepted, and of which it has one. */
async function beginUpload({ url, token }: Server, path: string) {
  const headers = { ...bearer(token), "content-length": 2, expect: "100-continue" };
  const upload = request(`${url}/api/v1/volumes/v/files/${path}`, { method: "PUT", headers });
  const answer = answerTo(upload).then(
    ({ status }) => status,
    (error) => error.code,
  );
  await once(upload, "continue");
  upload.write("a");
  return { answer, finish: () => upload.end("b") };
}

test("the log has a line for each request, by its id, and no secret or file name", async () => {
  const server = await scratchServer({ env: { TOME_PROXIES: "1" } });
  const { url, api } = server;
  const { id: volume } = await api.createVolume({ name: "v" });
  const { secret } = await api.access.createToken({ name: "job", role: "editor" });
  const link = await api.createSignInLink();
  const signIn = await fetch(`${url}/api/v1/session`, { method: "POST", body: JSON.stringify({ token: link.token }) });
  const cookie = signIn.headers.get("set-cookie").split(";")[0];
  await fetch(`${url}/api/v1/volumes?token=in-a-query`, { headers: { cookie } });
  const refused = await fetch(`${url}/api/v1/volumes`, { headers: bearer("a-mistyped-token") });
  const headers = { ...bearer(secret), "x-request-id": "from-the-proxy", "x-forwarded-for": "192.0.2.7" };
  const written = await fetch(`${url}/api/v1/volumes/v/files/private-name`, { method: "PUT", headers, body: "x" });
  expect(written.headers.get("x-request-id")).toBe("from-the-proxy");

  const lineOf = (answer: Response) => logOf(server).find(({ id }) => id === answer.headers.get("x-request-id"));
  await expect
    .poll(() => lineOf(written), EVENTUALLY)
    .toMatchObject({ route: "files.write", status: 200, volume, user: "admin", token: "job", address: "192.0.2.7" });
  expect(lineOf(refused)).toMatchObject({ level: "info", status: 401, error: "Unauthenticated" });
  const secrets = [server.token, secret, link.token, cookie.split("=")[1], "a-mistyped-token", "in-a-query"];
  for (const text of [...secrets, "private-name"]) expect(server.output()).not.toContain(text);
});

test("metrics need a token, and count requests and storage", async () => {
  const { url, api } = await scratchServer();
  await api.createVolume({ name: "private-name" });
  await api.volume("private-name").writeFile("a", "12345");
  const { secret } = await api.access.createToken({ name: "prometheus", role: "viewer" });
  expect((await fetch(`${url}/api/metrics`)).status).toBe(401);
  const metrics = await (await fetch(`${url}/api/metrics`, { headers: bearer(secret) })).text();
  expect(metrics.split("\n")).toEqual(
    expect.arrayContaining([
      'tome_requests_total{route="files.write",status="200"} 1',
      'tome_requests_total{route="server.metrics",status="401"} 1',
      'tome_request_duration_seconds_count{route="files.write"} 1',
      "tome_volumes 1",
      "tome_used_bytes 5",
      expect.stringMatching(/^process_resident_memory_bytes \d+/),
    ]),
  );
  expect(metrics).not.toContain("private-name");
});

test("a server whose packs are away is alive, but not ready", async () => {
  const { url, data } = await scratchServer();
  const probe = () => Promise.all(["health", "ready"].map(async (name) => (await fetch(`${url}/api/${name}`)).status));
  expect(await probe()).toEqual([200, 200]);
  expect(readdirSync(data)).toContain("packs");
  renameSync(join(data, "packs"), join(data, "away"));
  await expect.poll(probe, EVENTUALLY).toEqual([200, 503]);
  renameSync(join(data, "away"), join(data, "packs"));
  expect(await probe()).toEqual([200, 200]);
});

test("on SIGTERM, event streams end and an upload under way finishes and is kept", async () => {
  const server = await scratchServer({ env: { TOME_SHUTDOWN_SECONDS: "3600" } });
  await server.api.createVolume({ name: "v" });
  const events = await fetch(server.api.eventsUrl(), { headers: bearer(server.token) });
  const upload = await beginUpload(server, "kept");
  const stopped = server.kill("SIGTERM");
  expect(await events.text()).toContain("event: ready");
  await expect(fetch(`${server.url}/api/ready`).then(({ ok }) => ok || Promise.reject(new Error()))).rejects.toThrow();
  upload.finish();
  expect(await upload.answer).toBe(200);
  expect(await stopped).toBe(0);
  await expect.poll(() => logOf(server).at(-1), EVENTUALLY).toMatchObject({ route: "files.write", status: 200 });

  const { api } = await scratchServer({ data: server.data });
  expect(Buffer.from(await api.volume("v").readFile("kept")).toString()).toBe("ab");
});

test("an upload that outlasts the shutdown time is cut, and leaves no file", async () => {
  const server = await scratchServer({ env: { TOME_SHUTDOWN_SECONDS: "0.5" } });
  await server.api.createVolume({ name: "v" });
  const upload = await beginUpload(server, "cut");
  expect(await server.kill("SIGTERM")).toBe(0);
  expect(await upload.answer).toBe("ECONNRESET");

  const { api } = await scratchServer({ data: server.data });
  expect((await api.volume("v").entries()).items).toEqual([]);
  expect(await api.check({ readData: true })).toMatchObject({ ok: true });
});
