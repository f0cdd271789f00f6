import { expect, test } from "vitest";
import { ACCESS_LIMITS } from "../core/access-limits.ts";
import { issueRecoveryToken } from "./built-in-admin.ts";
import { refusal, startTeam, statusOf } from "./testing/team.ts";

test("a person's tokens and cookies follow their role at once", async () => {
  const team = await startTeam();
  const person = await team.person("P@Example.com", "editor");
  const job = await person.derive({ role: "editor" });
  const browser = await team.browser(person.token);
  const rolesAfter = async (role) => {
    await team.admin.access.changePerson("p@example.com", { role });
    const sessions = [person.fetch, browser, job.fetch].map(async (send) => (await send("/session")).json());
    return (await Promise.all(sessions)).map((session) => session.role ?? session.status);
  };
  expect(await rolesAfter("viewer")).toEqual(["viewer", "viewer", "viewer"]);
  expect(await rolesAfter("none")).toEqual([401, 401, 401]);
  expect(await rolesAfter("admin")).toEqual(["admin", "admin", "editor"]);

  await team.admin.access.removePerson("p@example.com");
  await team.person("p@example.com", "admin");
  expect(await statusOf(person.fetch("/session"))).toBe(401);
});

test.each([
  ["revoked", (access) => access.revokeToken("personal")],
  ["demoted", (access) => access.changePerson("p", { role: "viewer" })],
  ["removed", (access) => access.removePerson("p")],
])("an open event stream ends when its caller is %s", async (_, change) => {
  const team = await startTeam();
  const person = await team.person("p", "editor");
  const stream = await (await team.browser(person.token))("/events");
  await change(team.admin.access);
  // The next ping, which would end it too, is 20 seconds away.
  let heard: string | undefined;
  stream.text().then((text) => (heard = text));
  await expect.poll(() => heard, { timeout: 10_000 }).toBe("event: ready\ndata: {}\n\n");
});

test("an event stream tells nothing of volumes outside its scope, and a person's streams are limited", async () => {
  const team = await startTeam();
  const [mine, other] = [await team.api.createVolume({ name: "a" }), await team.api.createVolume({ name: "b" })];
  const scoped = await team.admin.derive({ volumes: [mine.id] });
  const reader = (await scoped.fetch("/events")).body.pipeThrough(new TextDecoderStream()).getReader();
  for (const { id } of [other, mine]) await team.api.volume(id).writeFile("x", "x");
  let heard = "";
  while (!heard.includes(mine.id)) heard += (await reader.read()).value;
  expect(heard).not.toContain(other.id);

  const streams = [];
  for (let open = 1; open < ACCESS_LIMITS.eventStreamsPerPerson; open++) streams.push(await scoped.fetch("/events"));
  expect(await statusOf(scoped.fetch("/events"))).toBe(429);
  await reader.cancel();
  await expect.poll(() => statusOf(scoped.fetch("/events")), { timeout: 10_000 }).toBe(200);
  expect(streams.every(({ ok }) => ok)).toBe(true);
});

test("the last admin cannot be locked out", async () => {
  const team = await startTeam({ env: { TOME_ADMIN_TOKEN: "" } });
  const builtIn = team.as(await issueRecoveryToken(team.services.auth));
  const denied = (attempt) => expect(attempt).rejects.toEqual(refusal("PermissionDenied"));
  await denied(builtIn.access.changePerson("admin", { role: "viewer" }));
  await denied(builtIn.access.removePerson("admin"));
  await builtIn.access.revokeToken("first-start");
  await builtIn.derive({ role: "admin" });
  await denied(builtIn.access.revokeToken("recovery"));

  const admins = [];
  for (const name of ["one", "two"]) {
    await builtIn.access.addPerson({ name, role: "admin" });
    admins.push({ name, ...team.as((await builtIn.access.createPersonalToken(name)).secret) });
  }
  await builtIn.access.revokeToken("recovery");
  const resignations = await Promise.allSettled(admins.map(({ name, access }) => access.removePerson(name)));
  expect(resignations.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  const last = admins[resignations.findIndex(({ status }) => status === "rejected")];
  await denied(last.access.changePerson(last.name, { role: "editor" }));
  await denied(last.access.revokeToken("personal"));
  expect(await last.api.session()).toMatchObject({ role: "admin" });
});

test("an admin token that expires cannot get a lasting one by way of a new person", async () => {
  const team = await startTeam();
  const { access } = await team.admin.derive({ role: "admin", expiresInSeconds: 600 });
  await access.addPerson({ name: "p", role: "admin" });
  await expect(access.createPersonalToken("p")).rejects.toEqual(refusal("PermissionDenied"));
});

test("new volumes get the server's defaults, which only an admin can depart from", async () => {
  const team = await startTeam();
  const { api } = await team.person("p", "editor");
  await team.admin.access.changeDefaults({ quotaMiB: 1 });
  await team.admin.access.changeDefaults({ retentionDays: 2 });
  expect(await api.createVolume({ name: "a" })).toMatchObject({ quotaMiB: 1, retentionDays: 2, createdBy: "p" });
  expect(await api.createVolume({ ephemeral: true })).toMatchObject({ quotaMiB: 1 });
  expect(await team.api.createVolume({ name: "b", quotaMiB: 0 })).toMatchObject({ quotaMiB: null, retentionDays: 2 });
});
