import { expect, test } from "vitest";
import { describeDetail } from "../core/audit.ts";
import { refusal, startTeam } from "./testing/team.ts";

const lines = ({ items }) =>
  items.map((event) => [event.actor, event.token, event.action, event.target, describeDetail(event)].join("|"));

test("a volume's story outlives it, and names none of its files", async () => {
  const team = await startTeam();
  const job = await (await team.person("p", "editor")).derive({ name: "job", role: "editor" });
  const { id } = await job.api.createVolume({ name: "old" });
  await team.api.createVolume({ name: "other" });
  const volume = team.api.volume(id);
  await volume.writeFile("private-name.txt", "abc");
  await expect(volume.update({ name: "other" })).rejects.toEqual(refusal("VolumeAlreadyExists"));
  await volume.update({ name: "new", quotaMiB: 5 });
  await volume.purge();
  await team.fetch(`/volumes/${id}?confirm=${id}`, { method: "DELETE" });

  const story = await team.admin.access.audit({ volume: "old" });
  expect(lines(story)).toEqual([
    "admin|TOME_ADMIN_TOKEN|volume.deleted|new|3 B, 1 file",
    "admin|TOME_ADMIN_TOKEN|volume.purged|new|1 commit",
    "admin|TOME_ADMIN_TOKEN|volume.updated|new|quota 5.0 MiB",
    "admin|TOME_ADMIN_TOKEN|volume.renamed|new|was old",
    "p|job|volume.created|old|",
  ]);
  expect(story.items[0]).toMatchObject({ volume: id, environment: "main", address: "127.0.0.1" });
  expect(JSON.stringify(await team.admin.access.audit())).not.toContain("private-name");
});

test("token and sign-in events are recorded, and can be filtered and paged", async () => {
  const team = await startTeam();
  const { access } = team.admin;
  const person = await team.person("Émile", "viewer");
  await person.derive({ name: "100%_ci" });
  await (await team.browser(person.token))("/session", { method: "DELETE", headers: { "x-forwarded-for": "1.2.3.4" } });
  await access.revokeToken("personal");
  expect(lines(await access.audit({ actor: "Émile" }))).toEqual([
    "Émile|personal|session.ended||",
    "Émile|personal|session.started||by token",
    "Émile|personal|token.created|100%_ci|viewer",
  ]);
  const page = await access.audit({ action: "token", limit: 1 });
  expect(lines(page)).toEqual([
    "admin|TOME_ADMIN_TOKEN|token.revoked|personal|owned by Émile, with 1 token made from it",
  ]);
  const count = async (query) => (await access.audit(query)).items.length;
  expect(await count({ action: "token", cursor: page.nextCursor })).toBe(3);
  expect(await count({ search: "%_CI" })).toBe(1);
  expect(await count({ search: "Émile" })).toBe(4);
  expect(await count({ search: "1.2.3.4" })).toBe(0);
  expect(await count({ since: "2999-01-01" })).toBe(0);
  await expect(access.audit({ action: "tokens" })).rejects.toEqual(refusal("InvalidArgument"));
  await expect(access.audit({ search: "x".repeat(256) })).rejects.toEqual(refusal("LimitExceeded"));
});
