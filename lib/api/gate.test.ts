import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startTeam, statusOf } from "../auth/testing/team.ts";
import { ROLES } from "../core/roles.ts";
import { createApi } from "./app.ts";
import { OPERATION_NAMES } from "./custom/operations.ts";
import { fullPath } from "./route.ts";
import { ROUTES } from "./routes/index.ts";

// Written out, so that a new route fails here until someone has decided who may use it.
const EXPECTED = {
  public: `session.create session.methods session.singleSignOn session.singleSignOnCallback logins.start logins.claim
    server.health server.ready server.openapi server.reference server.cli`,
  viewer: `environments.list volumes.list volumes.info volumes.usage files.list files.lookup files.read files.head files.zip
    files.zipMany commits.list commits.diff commits.deleted blocks.read mounts.list mounts.hold mounts.drop events.stream
    session.info session.delete session.createLink logins.answer tokens.list tokens.create tokens.revoke defaults.info
    server.metrics`,
  editor: `volumes.create volumes.update volumes.heartbeat files.write files.remove commits.create blocks.missing
    blocks.write stagings.hold stagings.writePage stagings.drop`,
  admin: `volumes.delete volumes.purge storage.check storage.collect people.list people.add people.update people.remove
    people.createToken audit.list defaults.update`,
};
const SERVER_WIDE = /^(storage|people)\.|^defaults\.update|^server\.metrics/;

const ON_VOLUME = { volume: "path_params.volume", env: "query_params.env" };
/** A custom route to each operation, with the role that it needs. */
const CUSTOM = {
  "volumes.create": ["editor", { name: "'made'" }],
  "volumes.list": ["viewer", { env: "query_params.env" }],
  "volumes.info": ["viewer", ON_VOLUME],
  "files.list": ["viewer", ON_VOLUME],
  "files.read": ["viewer", { ...ON_VOLUME, path: "'x'" }],
  "files.write": ["editor", { ...ON_VOLUME, path: "'y'", content: "'y'" }],
  "files.copy": ["editor", { ...ON_VOLUME, from: "'x'", to: "'z'" }],
  "files.move": ["editor", { ...ON_VOLUME, from: "'y'", to: "'w'" }],
  "files.remove": ["editor", { ...ON_VOLUME, path: "'z'" }],
};

function writeCustomRoutes() {
  const folder = mkdtempSync(join(tmpdir(), "tome-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const routes = OPERATION_NAMES.map((operation) => {
    const [, requestShape] = CUSTOM[operation];
    const path = `/${operation.replace(".", "-")}${requestShape.volume ? "/:volume" : ""}`;
    return { method: "POST", path, operation, requestShape };
  });
  writeFileSync(join(folder, "routes.json"), JSON.stringify(routes));
  return join(folder, "routes.json");
}

const neededBy = (name) => Object.keys(EXPECTED).find((role) => EXPECTED[role].split(/\s+/).includes(name));

test("every route in the OpenAPI document lets in exactly those whom it should", async () => {
  const team = await startTeam({ env: { TOME_ROUTES: writeCustomRoutes() } });
  const secret = await team.api.createVolume({ name: "secret-plans" });
  const allowed = await team.api.createVolume({ name: "allowed" }, "other");
  await team.api.volume(secret.id).writeFile("x", "secret-bytes");
  const byRole = await Promise.all(ROLES.map((role) => team.admin.derive({ role })));
  const outsiders = [
    await team.admin.derive({ role: "admin", volumes: [allowed.id] }),
    await team.admin.derive({ role: "admin", environment: "other" }),
  ];
  const { paths } = await (await team.stranger("/openapi.json")).json();
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method: method.toUpperCase(), ...operation })),
  );
  expect(operations.map((operation) => operation["x-operation"] ?? operation.operationId).sort()).toEqual(
    [...Object.values(EXPECTED).join(" ").split(/\s+/), ...OPERATION_NAMES].sort(),
  );

  for (const { path, method, operationId: name, "x-permission": declared, "x-operation": custom } of operations) {
    const call = async (token, volume = secret.id, query = "") => {
      const address = team.url + path.replace("{volume}", volume).replace(/\{\w+\}/g, "0000000000000") + query;

      const headers = token && { authorization: `Bearer ${token}` };
      const answer = await fetch(address, { method, headers, redirect: "manual" });
      const text = name === "events.stream" ? await answer.body.cancel() : await answer.text();
      return { status: answer.status, text: text ?? "" };
    };
    const needed = custom ? CUSTOM[custom][0] : neededBy(name);
    expect(declared, name).toBe(needed);
    expect((await call()).status === 401, `${name} without credentials`).toBe(needed !== "public");
    if (needed === "public") continue;
    expect((await call("a-wrong-token")).status, `${name} with a wrong token`).toBe(401);

    for (const [rank, { token }] of byRole.entries()) {
      const { status } = await call(token);
      if (rank < ROLES.indexOf(needed)) expect(status, `${name} as ${ROLES[rank]}`).toBe(403);
      else expect([401, 403, 500], `${name} as ${ROLES[rank]}`).not.toContain(status);
    }
    for (const { token } of outsiders) {
      const { status, text } = await call(token);
      expect(text, `${name} out of scope`).not.toMatch(/secret-/);
      if (SERVER_WIDE.test(name)) expect(status, `${name} with a scope`).toBe(403);
      if (!path.includes("{volume}")) {
        expect(text, `${name} out of scope`).not.toContain(secret.id);
        continue;
      }
      for (const [hidden, missing] of [
        [secret.id, `vo-${"0".repeat(22)}`],
        ["secret-plans", "absent-plans"],
      ]) {
        const [one, other] = [await call(token, hidden, "?env=main"), await call(token, missing, "?env=main")];
        const anonymous = ({ text }) => text.replace(/vo-\w+|\w+-plans/g, "X");
        expect([one.status, anonymous(one)], `${name} out of scope`).toEqual([404, anonymous(other)]);
      }
    }
  }
});

test("nothing is served beside the routes that pass the gate", async () => {
  const { services } = await startTeam();
  const shape = (path) => path.replace(/\{\w+\}|:\w+|\*/g, "_");
  expect(createApi(services).routes.map(({ method, path }) => `${method} ${shape(path)}`)).toEqual(
    ROUTES.map((route) => `${route.method} ${shape(fullPath(route))}`),
  );
});

test("a route that declares no permission is closed even to an admin", async () => {
  ROUTES.push({ name: "x.y", method: "GET", path: "/undeclared", summary: "Go", handle: async () => new Response() });
  const team = await startTeam().finally(() => ROUTES.pop());
  expect(await statusOf(team.stranger("/undeclared"))).toBe(401);
  expect(await statusOf(team.admin.fetch("/undeclared"))).toBe(403);
});

test("within a route, only an admin renames or sets limits, and a viewer mounts read-only", async () => {
  const team = await startTeam();
  const [viewer, editor] = [await team.admin.derive(), await team.admin.derive({ role: "editor" })];
  const { id } = await editor.api.createVolume({ name: "v" });
  const json = (who, method, route, body) => statusOf(who.fetch(route, { method, body: JSON.stringify(body) }));
  for (const body of [{ name: "w" }, { quotaMiB: 0 }, { retentionDays: 0 }]) {
    expect(await json(editor, "PATCH", `/volumes/${id}`, body)).toBe(403);
  }
  expect(await json(editor, "POST", "/volumes", { name: "w", quotaMiB: null })).toBe(403);
  expect(await json(editor, "POST", "/volumes?env=new", { name: "w" })).toBe(404);
  const mount = { host: "h", path: "/m", subPath: "", commit: 0 };
  expect(await json(viewer, "PUT", `/volumes/${id}/mounts/mount-one`, { ...mount, readOnly: false })).toBe(403);
  expect(await json(viewer, "PUT", `/volumes/${id}/mounts/mount-one`, { ...mount, readOnly: true })).toBe(200);
  const other = await team.person("other", "editor");
  expect(await json(other, "PUT", `/volumes/${id}/mounts/mount-one`, mount)).toBe(403);
  expect(await json(other, "DELETE", `/volumes/${id}/mounts/mount-one`, {})).toBe(403);
  const keeper = await team.admin.derive({ role: "admin", volumes: [id] });
  expect(await json(keeper, "PATCH", `/volumes/${id}`, { name: "w" })).toBe(403);
});

test.each([
  [403, { "sec-fetch-site": "cross-site", origin: "http://evil.test" }],
  [403, { "sec-fetch-site": "same-site", "x-requested-with": "tome" }],
  [403, { origin: "http://evil.test" }],
  [403, { origin: "http://127.0.0.1:1" }],
  [403, { origin: "null" }],
  [201, { "sec-fetch-site": "same-origin" }],
  [201, { origin: "https://tome.test" }],
  [201, { origin: "http://lan.test", "x-requested-with": "tome" }],
])("a write with the cookie gets %i with %j", async (status, headers) => {
  const team = await startTeam({ env: { TOME_PUBLIC_URL: "https://tome.test" } });
  const browser = await team.browser(team.token);
  expect(await statusOf(browser("/volumes", { method: "POST", headers, body: '{"name":"v"}' }))).toBe(status);
  expect((await team.api.listVolumes()).items).toHaveLength(status === 201 ? 1 : 0);
  const signIn = { method: "POST", headers, body: JSON.stringify({ token: team.token }) };
  expect(await statusOf(team.stranger("/session", signIn))).toBe(status === 201 ? 200 : 403);
});
