import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ACCESS_LIMITS } from "../core/access-limits.ts";
import { DAY, HOUR } from "../core/time.ts";
import { refusal, startTeam, statusOf } from "./testing/team.ts";
import { tidyAccess } from "./tidy.ts";

const names = ({ items }) => items.map(({ name }) => name);

test("a token is shown once, and stored only as a hash", async () => {
  const team = await startTeam();
  const { token, api } = await team.admin.derive({ name: "ci" });
  const { cookie } = await team.browser(token);
  expect(await api.session()).toMatchObject({ name: "admin", role: "viewer" });
  const files = readdirSync(team.data, { withFileTypes: true }).filter((entry) => entry.isFile());
  const kept = files.map(({ name }) => readFileSync(join(team.data, name), "latin1")).join();
  const shown = JSON.stringify([await team.admin.access.tokens(), await team.admin.access.audit()]);
  for (const secret of [token, team.token, cookie.split("=")[1]]) expect(kept + shown).not.toContain(secret);
  await expect.poll(async () => (await api.access.tokens()).items[0].usedAt).toBeTypeOf("string");
});

test("nobody makes a token above their own role or outside their scope", async () => {
  const team = await startTeam();
  const [one, two] = [await team.api.createVolume({ name: "one" }), await team.api.createVolume({ name: "two" })];
  const editor = await team.admin.derive({ role: "editor", environment: "main", volumes: ["one"] });
  await expect(editor.derive({ role: "admin" })).rejects.toEqual(refusal("PermissionDenied"));
  await expect(editor.derive({ environment: "other" })).rejects.toEqual(refusal("PermissionDenied"));
  await expect(editor.derive({ volumes: [two.id] })).rejects.toEqual(refusal("VolumeNotFound"));
  await expect(team.admin.derive({ environment: "other", volumes: [two.id] })).rejects.toEqual(
    refusal("VolumeNotFound"),
  );
  expect((await editor.derive()).info).toMatchObject({ environment: "main", volumes: [one.id] });
});

test("a scope follows its volume through a rename, and never passes to a namesake", async () => {
  const team = await startTeam();
  const { id } = await team.api.createVolume({ name: "v" });
  const { api } = await team.admin.derive({ volumes: ["v"] });
  await team.api.volume(id).update({ name: "w" });
  await team.api.createVolume({ name: "v" });
  expect(names(await api.listVolumes())).toEqual(["w"]);
  expect((await api.listEnvironments()).items).toEqual([{ name: "main", volumeCount: 1 }]);
  await expect(api.volume("v").info()).rejects.toEqual(refusal("VolumeNotFound"));
});

/** Every way to turn one token into another credential, each as a request for the session. */
async function offspring(team, parent) {
  const cookie = await team.browser(parent.token);
  const link = await team.browser((await parent.api.createSignInLink()).token);
  const child = await parent.derive({ expiresInSeconds: 1e8 });
  const body = JSON.stringify({ name: "by-cookie", role: "viewer" });
  const byCookie = team.as((await (await cookie("/tokens", { method: "POST", body })).json()).secret);
  const login = await parent.access.startLogin();
  await parent.access.answerLogin(login.code, true);
  const cli = team.as((await parent.access.claimLogin({ secret: login.secret })).token);
  const all = [cookie, link, child.fetch, (await child.derive()).fetch, byCookie.fetch, cli.fetch];
  return () => Promise.all(all.map(async (send) => (await send("/session")).json()));
}

test("what is obtained with a token inherits its scope and expiry", async () => {
  const team = await startTeam();
  const { id } = await team.api.createVolume({ name: "v" });
  const parent = await team.admin.derive({ volumes: [id], expiresInSeconds: 7200 });
  const ask = await offspring(team, parent);
  for (const session of await ask()) {
    expect(session).toMatchObject({ role: "viewer", volumes: [id], expiresAt: parent.info.expiresAt });
  }
  team.travel(2 * HOUR);
  for (const session of await ask()) expect(session.code).toBe("Unauthenticated");
  await tidyAccess(team.services.auth);
  expect(await team.engine.db.read.selectFrom("tokens").select("name").execute()).toEqual([{ name: "first-start" }]);
});

test("revoking a token ends all that was obtained with it", async () => {
  const team = await startTeam();
  const parent = await team.admin.derive({ name: "parent" });
  const ask = await offspring(team, parent);
  const unusedLink = await parent.api.createSignInLink();
  await team.admin.access.revokeToken("parent");
  for (const session of await ask()) expect(session.code).toBe("Unauthenticated");
  await expect(team.api.signIn(unusedLink.token)).rejects.toEqual(refusal("Unauthenticated"));
  expect(names(await team.admin.access.tokens())).toEqual(["first-start"]);
});

test("no token escapes a revocation that it races with", async () => {
  const team = await startTeam();
  const parent = await team.admin.derive({ name: "parent" });
  const make = () => Array.from({ length: 10 }, () => parent.derive());
  await Promise.allSettled([...make(), team.admin.access.revokeToken("parent"), ...make()]);
  expect(names(await team.admin.access.tokens())).toEqual(["first-start"]);
});

test("what was obtained with TOME_ADMIN_TOKEN outlasts a restart, and ends when that changes", async () => {
  const data = mkdtempSync(join(tmpdir(), "tome-test-"));
  onTestFinished(() => rmSync(data, { recursive: true, force: true }));
  const first = await startTeam({ data });
  const { cookie } = await first.browser(first.token);
  const [made, person] = [await first.admin.derive(), await first.person("editor-1", "editor")];
  await first.close();
  for (const [token, status] of [
    [first.token, 200],
    ["another-admin-token-of-enough-length", 401],
  ]) {
    const team = await startTeam({ data, token });
    expect(await statusOf(team.stranger("/session", { headers: { cookie } }))).toBe(status);
    expect(await statusOf(team.as(made.token).fetch("/session"))).toBe(status);
    expect(await statusOf(team.as(person.token).fetch("/session"))).toBe(200);
    await team.close();
  }
});

test("a token made in the dashboard outlasts that sign-in", async () => {
  const team = await startTeam();
  const browser = await team.browser(team.token);
  const made = await (await browser("/tokens", { method: "POST", body: '{"name":"a","role":"viewer"}' })).json();
  await browser("/session", { method: "DELETE" });
  expect(await statusOf(browser("/session"))).toBe(401);
  team.travel(400 * DAY);
  expect(await statusOf(team.as(made.secret).fetch("/session"))).toBe(200);
});

test("people see and revoke only their own tokens, and a narrow token only its offspring", async () => {
  const team = await startTeam();
  const [one, two] = [await team.person("one", "editor"), await team.person("two", "editor")];
  const narrow = await one.derive({ name: "ci" });
  await narrow.derive({ name: "job/1 #é" });
  const theirs = await two.derive({ name: "ci" });
  expect(names(await one.access.tokens())).toEqual(["job/1 #é", "ci", "personal"]);
  expect(names(await narrow.access.tokens())).toEqual(["job/1 #é", "ci"]);
  await expect(narrow.access.revokeToken("personal")).rejects.toEqual(refusal("NotFound"));
  await expect(one.access.revokeToken(theirs.info.id)).rejects.toEqual(refusal("NotFound"));
  await expect(one.derive({ name: "ci" })).rejects.toThrow("already have");
  await expect(team.admin.access.revokeToken("ci")).rejects.toThrow("2 people");
  await narrow.access.revokeToken("job/1 #é");
  await team.admin.access.revokeToken(theirs.info.id);
  const page = await team.admin.access.tokens({ limit: 3 });
  expect(names(page)).toEqual(["ci", "personal", "personal"]);
  expect(names(await team.admin.access.tokens({ cursor: page.nextCursor }))).toEqual(["first-start"]);
});

test.each([
  ["LimitExceeded", { name: "x".repeat(ACCESS_LIMITS.nameLength + 1) }],
  ["LimitExceeded", { volumes: Array(ACCESS_LIMITS.tokenVolumes + 1).fill("v") }],
  ["InvalidArgument", { expiresInSeconds: ACCESS_LIMITS.tokenSeconds + 1 }],
  ["InvalidArgument", { expiresInSeconds: 0 }],
  ["InvalidArgument", { volumes: [] }],
  ["InvalidArgument", { name: "a\nb" }],
  ["InvalidArgument", { name: ".." }],
  ["InvalidName", { environment: "" }],
])("a token past a limit is refused with %s (%#)", async (code, terms) => {
  await expect((await startTeam()).admin.derive(terms)).rejects.toEqual(refusal(code));
});

test("a person's tokens are limited, and a token's oldest sign-ins give way", async () => {
  const team = await startTeam();
  const { db } = team.engine;
  const oldest = await team.browser(team.token);
  const fill = (kind, length) => {
    const row = (_, n) => ({ id: kind + n, hash: kind + n, kind, person: "admin", role: "viewer", createdAt: 0 });
    return db.write("test", (tx) => db.dialect.insertMany(tx, "tokens", Array.from({ length }, row)));
  };
  await fill("token", ACCESS_LIMITS.tokensPerPerson - 2);
  await team.admin.derive();
  await expect(team.admin.derive()).rejects.toEqual(refusal("LimitExceeded"));
  await fill("session", ACCESS_LIMITS.signInsPerToken - 2);
  await team.browser(team.token);
  expect(await statusOf(oldest("/session"))).toBe(200);
  await team.browser(team.token);
  expect(await statusOf(oldest("/session"))).toBe(401);
});
