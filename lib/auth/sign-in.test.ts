import { expect, test } from "vitest";
import { ACCESS_LIMITS } from "../core/access-limits.ts";
import { DAY, MINUTE } from "../core/time.ts";
import { roleFor } from "./sso/rules.ts";
import { signInWithClaims } from "./sso/sign-in.ts";
import { refusal, startTeam, statusOf } from "./testing/team.ts";

test("wrong tokens are throttled by address, and the right one still works from there", async () => {
  const team = await startTeam({ env: { TOME_PROXIES: "1" } });
  const from = (address) => ({ "x-forwarded-for": `${Math.random()}, ${address}` });
  const signIn = (token, address = "192.0.2.1") =>
    team.stranger("/session", { method: "POST", headers: from(address), body: JSON.stringify({ token }) });
  for (let n = 0; n < ACCESS_LIMITS.failedSignIns; n++) expect(await statusOf(signIn(`wrong-${n}`))).toBe(401);
  const refused = await signIn("one more");
  expect([refused.status, Number(refused.headers.get("retry-after")) > 0]).toEqual([429, true]);
  expect(await statusOf(team.as("a guess").fetch("/session", { headers: from("192.0.2.1") }))).toBe(429);

  expect(await statusOf(signIn("wrong-0"))).toBe(401);
  expect(await statusOf(signIn("one more", "192.0.2.2"))).toBe(401);
  expect(await statusOf(signIn(team.token))).toBe(200);
  const { items } = await team.admin.access.audit({ action: "session.refused" });
  expect(items.map(({ address }) => address)).toEqual(["192.0.2.2", "192.0.2.1"]);
});

test("a link works once, a cookie lapses, and neither passes for a token", async () => {
  const team = await startTeam();
  const { token } = await team.api.createSignInLink();
  expect(await statusOf(team.as(token).fetch("/session"))).toBe(401);
  const tries = await Promise.allSettled([team.browser(token), team.browser(token), team.browser(token)]);
  const [browser, ...others] = tries.flatMap(({ value }) => value ?? []);
  expect(others).toEqual([]);
  expect(await statusOf(team.as(browser.cookie.split("=")[1]).fetch("/session"))).toBe(401);
  expect(await statusOf(browser("/session"))).toBe(200);
  team.travel(7 * DAY);
  expect(await statusOf(browser("/session"))).toBe(401);
});

test("the cookie is hidden from scripts, and secure behind TLS", async () => {
  const team = await startTeam({ env: { TOME_PUBLIC_URL: "https://tome.test/sub", TOME_BASE_PATH: "/sub" } });
  const answer = await team.stranger("/session", { method: "POST", body: JSON.stringify({ token: team.token }) });
  expect(answer.headers.get("set-cookie")).toMatch(/; Path=\/sub; HttpOnly; Secure; SameSite=Lax$/);
  expect(await statusOf(team.stranger("/session", { method: "POST", body: " ".repeat(16 * 1024 + 1) }))).toBe(413);
});

test("a program gets its token once, only with its secret, and only after an approval", async () => {
  const team = await startTeam();
  const { access } = await team.person("p", "editor");
  const { code, secret } = await access.startLogin();
  const claim = async (secret) => (await access.claimLogin({ secret, host: "gpu-7" })).token;
  expect(await claim(secret)).toBeNull();
  await access.answerLogin(code.toLowerCase(), true);
  await expect(team.admin.access.answerLogin(code, true)).rejects.toThrow("Someone else");
  expect(await claim(code.padEnd(43))).toBeNull();
  await expect(team.api.signIn(`login ${code.replaceAll("-", "")}`)).rejects.toEqual(refusal("Unauthenticated"));
  const cli = team.as(await claim(secret));
  expect((await cli.access.tokens()).items[0]).toMatchObject({ name: "cli-gpu-7", owner: "p", role: "editor" });
  expect(await claim(secret)).toBeNull();

  await access.answerLogin(code, false);
  await expect(claim(secret)).rejects.toThrow("refused");
  await access.answerLogin(code, true);
  team.travel(5 * MINUTE);
  expect(await claim(secret)).toBeNull();
});

const members = { admin: ["group:ops"], editor: ["Lead@example.com", "group:ml"], viewer: ["@example.com"] };
const RULES = { groupsClaim: "realm.roles", members };
const email = (address) => ({ email: address, email_verified: true });

test.each([
  [{}, null],
  [email("a@example.com"), "viewer"],
  [email("lead@EXAMPLE.com"), "editor"],
  [email("a@notexample.com"), null],
  [email("a@example.com.evil.test"), null],
  [{ email: "lead@example.com" }, null],
  [{ email: "lead@example.com", email_verified: "false" }, null],
  [{ realm: { roles: ["ml", "ops"] } }, "admin"],
  [{ "realm.roles": "ml" }, "editor"],
  [{ realm: { roles: "devops" } }, null],
])("the claims %j give the role %s", (claims, role) => {
  expect(roleFor(RULES, claims)).toBe(role);
});

test("each single sign-on renews the role, unless an admin has chosen it", async () => {
  const team = await startTeam();
  const signIn = async (sub, claims) =>
    (await signInWithClaims(team.services.auth, RULES, { iss: "i", sub, ...claims }, null))?.principal;
  expect(await signIn("1", { preferred_username: "admin" })).toBeUndefined();
  expect((await team.admin.access.people()).items).toHaveLength(1);
  const inMl = { preferred_username: "admin", realm: { roles: ["ml"] } };
  expect(await signIn("1", inMl)).toMatchObject({ name: "admin-2", role: "editor" });
  await team.admin.access.changePerson("admin-2", { role: "none" });
  expect(await signIn("1", inMl)).toBeUndefined();
  expect(await team.admin.access.changePerson("admin-2", { role: "provider" })).toMatchObject({ role: "editor" });
  expect(await signIn("1", {})).toBeUndefined();
  expect((await team.admin.access.people()).items[1]).toMatchObject({ name: "admin-2", role: null });

  await team.admin.access.addPerson({ name: "guest@other.test", role: "editor" });
  expect(await signIn("2", { email: "guest@other.test", preferred_username: "guest@other.test" })).toBeUndefined();
  expect(await signIn("3", email("guest@other.test"))).toMatchObject({ name: "guest@other.test", role: "editor" });
  expect(await signIn("4", email("guest@other.test"))).toBeUndefined();
});
