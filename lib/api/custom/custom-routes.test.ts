import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startTeam } from "../../auth/testing/team.ts";
import { MiB } from "../../core/limits.ts";
import { expectProblem } from "../testing/api-bench.ts";

const METRICS = {
  method: "POST",
  path: "/runs/:run/metrics",
  operation: "files.write",
  requestShape: {
    volume: "'logs'",
    path: `join('/', [path_params.run, headers."X-Request-Id"])`,
    content: "to_string(body.metrics)",
  },
  responseShape: { saved: "body.commit" },
};

const ROUTES = [
  METRICS,
  {
    method: "POST",
    path: "/note",
    operation: "files.write",
    requestShape: { volume: "'logs'", path: "body.name", content: "body.text", force: "body.replace" },
  },
  { method: "PUT", path: "/raw/:volume/*path", operation: "files.write" },
  { method: "GET", path: "/raw/:volume/*path", operation: "files.read" },
  { method: "DELETE", path: "/raw/:volume/*path", operation: "files.remove" },
  { method: "GET", path: "/names/:volume", operation: "files.list", responseShape: "body.items[].path" },
  { method: "POST", path: "/copy/:volume", operation: "files.copy" },
  { method: "POST", path: "/move/:volume", operation: "files.move" },
  { method: "POST", path: "/volumes", operation: "volumes.create" },
  { method: "GET", path: "/volumes", operation: "volumes.list", responseShape: "body.items[].name" },
  { method: "GET", path: "/volumes/:volume", operation: "volumes.info" },
];

function startWith(routes: unknown) {
  const folder = mkdtempSync(join(tmpdir(), "tome-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "routes.json");
  writeFileSync(file, typeof routes === "string" ? routes : JSON.stringify(routes));
  return startTeam({ env: { TOME_ROUTES: file } });
}

async function start() {
  const team = await startWith(ROUTES);
  await team.api.createVolume({ name: "logs" });
  const logs = team.api.volume("logs");
  const callAs =
    (credentials: object) =>
    (line: string, body?: BodyInit | object, headers = {}) => {
      const [method, path] = line.split(" ");
      const sent = body?.constructor === Object ? JSON.stringify(body) : (body as BodyInit);
      return fetch(`${team.url}/api/custom${path}`, { method, body: sent, headers: { ...credentials, ...headers } });
    };
  const withToken = ({ token }: { token: string }) => callAs({ authorization: `Bearer ${token}` });
  const read = async (path: string) => Buffer.from(await logs.readFile(path)).toString();
  return { team, logs, read, callAs, withToken, call: withToken(team) };
}

const json = async (answer: Promise<Response>) => (await answer).json();
const REPORT = ["POST /runs/r%201/metrics", { metrics: { loss: 0.5 } }, { "x-request-id": "7" }] as const;

test("a webhook becomes a file, and its errors keep their shape", async () => {
  const { call, read } = await start();
  expect(await json(call(...REPORT))).toEqual({ saved: 1 });
  expect(await read("r 1/7")).toBe('{"loss":0.5}');
  await expectProblem(call(...REPORT), 409, "PathAlreadyExists");
});

test("every operation is reached, with its fields by name when there is no shape", async () => {
  const { call } = await start();
  const created = await json(call("POST /volumes", new URLSearchParams({ name: "2026", quotaMiB: "5" })));
  expect(created).toMatchObject({ name: "2026", quotaMiB: 5 });
  expect(await json(call("GET /volumes?limit=1"))).toEqual(["2026"]);
  const bytes = Buffer.from([0xff, 0, 0x7b]);
  expect(await json(call("PUT /raw/2026/a/100%25%3F", bytes))).toMatchObject({ commit: 1 });
  await call("POST /copy/2026", { from: "a", to: "b", recursive: true });
  await call("POST /move/2026?from=b&to=c");
  await call("DELETE /raw/2026/a?recursive=true");
  expect(await json(call("GET /names/2026?recursive=true"))).toEqual(["c", "c/100%?"]);
  expect(Buffer.from(await (await call("GET /raw/2026/c/100%25%3F")).arrayBuffer())).toEqual(bytes);
  expect(await json(call("GET /volumes/2026"))).toMatchObject({ id: created.id, head: 4 });
});

test("a form works as JSON does, and a retry with one key applies once", async () => {
  const { call, read } = await start();
  await call("POST /note", { name: 12, text: "old" });
  const form = new URLSearchParams({ name: "12", text: "né w", replace: "true" });
  for (const _ of [1, 2]) {
    expect(await json(call("POST /note", form, { "idempotency-key": "k" }))).toMatchObject({ commit: 2 });
  }
  expect(await read("12")).toBe("né w");
});

test("a bad request names the field and its expression", async () => {
  const { call, logs } = await start();
  const refused = (body: unknown, field: string, expression: string) =>
    expectProblem(call("POST /note", body), 400, "InvalidArgument", { field, expression });
  await refused({ text: "x" }, "path", "body.name");
  await refused({ name: "a" }, "content", "body.text");
  await refused({ name: "a", text: "x", replace: [] }, "force", "body.replace");
  await refused('{"name": ', "path", "body.name");
  await expectProblem(call(REPORT[0], REPORT[1]), 400, "InvalidArgument", { expression: METRICS.requestShape.path });
  expect((await logs.info()).head).toBe(0);
});

test("the caller's role, scope and origin bind as on any route", async () => {
  const { team, logs, callAs, withToken } = await start();
  await team.api.createVolume({ name: "other" });
  await expectProblem(callAs({})(...REPORT), 401, "Unauthenticated");
  await expectProblem(withToken(await team.admin.derive())(...REPORT), 403, "PermissionDenied");
  const scoped = withToken(await team.admin.derive({ role: "editor", volumes: ["other"] }));
  await expectProblem(scoped(...REPORT), 404, "VolumeNotFound");
  expect(await json(scoped("GET /volumes"))).toEqual(["other"]);
  const { cookie } = await team.browser(team.token);
  await expectProblem(callAs({ cookie, origin: "https://other.test" })(...REPORT), 403, "PermissionDenied");
  expect((await logs.info()).head).toBe(0);
});

test("a shaped path cannot leave its volume, or reach another route", async () => {
  const { team, call, logs } = await start();
  const other = await team.api.createVolume({ name: "other" });
  for (const name of ["../other/files/x", "a/../../../other/files/x", "/../x"]) {
    await expectProblem(call("POST /note", { name, text: "x" }), 400, "PathEscape");
  }
  await expectProblem(call(REPORT[0], REPORT[1], { "x-request-id": "../../x" }), 400, "PathEscape");
  await expectProblem(call("PUT /raw/logs%2F..%2Fother/x", "x"), 400, expect.stringMatching(/InvalidName|PathEscape/));
  const literal = ["%2e%2e", "x?force=true&env=other#y"];
  for (const name of literal) await call("POST /note?volume=other", { name, text: "x", volume: "other" });
  expect((await logs.entries()).items.map(({ path }) => path)).toEqual(literal);
  expect((await team.api.volume(other.id).info()).head).toBe(0);
});

test("the quota and the browser's download limit hold", async () => {
  const { team, call, callAs, logs } = await start();
  await logs.writeFile("large", Buffer.alloc(16 * MiB + 1));
  await logs.update({ quotaMiB: 17 });
  await expectProblem(call("PUT /raw/logs/more", Buffer.alloc(MiB)), 507, "QuotaExceeded");
  const { cookie } = await team.browser(team.token);
  await expectProblem(callAs({ cookie })("GET /raw/logs/large"), 403, "DownloadTooLarge");
  expect((await (await call("GET /raw/logs/large")).arrayBuffer()).byteLength).toBe(16 * MiB + 1);
});

test("the OpenAPI document describes them", async () => {
  const { team } = await start();
  const { paths } = await json(team.admin.fetch("/openapi.json"));
  const { parameters, ...route } = paths["/api/custom/runs/{run}/metrics"].post;
  expect(route).toMatchObject({ "x-operation": "files.write", "x-response-shape": METRICS.responseShape });
  expect(parameters.map((parameter) => `${parameter.in} ${parameter.name}`)).toEqual([
    "path run",
    "header X-Request-Id",
  ]);
  expect(await (await fetch(`${team.url}/api/docs`)).text()).toContain("/api/custom/note");
});

const shaping = (fields: object) => [{ ...METRICS, requestShape: { ...METRICS.requestShape, ...fields } }];

test.each([
  [shaping({ path: "headers.X-Id" }), /route 1 \(POST \/runs\/:run\/metrics\).*"path".*position 10.*hyphen/],
  [shaping({ volume: "logs" }), /"volume" reads "logs", which is never there/],
  [shaping({ path: "path_params.name" }), /"name", which is not a parameter/],
  [shaping({ contents: "body" }), /files.write has no field "contents"/],
  [shaping({ path: undefined }), /lacks "path"/],
  [[{ ...METRICS, responseShape: { saved: "body.[" } }], /"saved".*position 7/],
  [[{ ...METRICS, operation: "volumes.delete" }], /route 1.*operation/],
  [[{ ...METRICS, method: "GET" }], /cannot be GET/],
  [[METRICS, { ...METRICS, path: "/runs/:id/metrics", requestShape: undefined }], /route 2.*Route 1 has the same/],
  [METRICS, /array of routes/],
  ['[\n  {"method": "POST",}\n]', /line 2, column 21/],
])("a wrong routes file stops start-up: %#", async (routes, message) => {
  await expect(startWith(routes)).rejects.toThrow(message);
});
