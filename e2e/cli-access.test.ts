import { expect, test } from "vitest";
import { runTome } from "./support/cli.ts";
import { scratchServer } from "./support/scratch.ts";

async function startCli() {
  const server = await scratchServer();
  const as = (token: string) => (line: string, input?: string) =>
    runTome(line.split(" "), { env: { ...server.env, TOME_TOKEN: token.trim() }, input });
  return { server, as, admin: as(server.token) };
}

const failure = (message: RegExp, code = 1) => ({ code, stdout: "", stderr: expect.stringMatching(message) });

test("a token is printed alone, reaches only its volume, and ends when revoked", async () => {
  const { server, as, admin } = await startCli();
  const { id } = await server.api.createVolume({ name: "runs" });
  await server.api.createVolume({ name: "other" });
  const { stdout } = await admin("token create job --role editor --volume runs --expires 1h30m");
  expect(stdout).toMatch(/^tome_\w{40}\n$/);
  const job = as(stdout);
  expect(await job("put runs - /a.txt", "a")).toMatchObject({ code: 0 });
  expect(await job("ls other")).toMatchObject(failure(/no volume/));
  expect(await job("delete runs -y")).toMatchObject(failure(/Only an admin/));

  const [listed] = JSON.parse((await admin("token list --json")).stdout);
  expect(listed).toMatchObject({ name: "job", role: "editor", volumes: [id] });
  expect(Date.parse(listed.expiresAt) - Date.parse(listed.createdAt)).toBe(90 * 60_000);
  expect(await admin("token create x --role viewer --expires 90")).toMatchObject(failure(/such as 12h/, 2));
  const viewer = as((await admin("token create look --role viewer")).stdout);
  expect(await viewer("put runs - /b.txt", "b")).toMatchObject(failure(/Only an editor or admin can change files/));
  await admin("token revoke job");
  expect(await job("list")).toMatchObject(failure(/revoked/));
});

test("a token's scope is shown by its volumes' present names", async () => {
  const { server, admin } = await startCli();
  const volumes = [];
  for (const name of ["a", "b", "c", "d"]) volumes.push(await server.api.createVolume({ name }, "lab"));
  const made = await admin("token create job --role viewer -e lab --volume a --volume b --volume c --volume d");
  expect(made.stderr).toContain("viewer on lab/a, lab/b, lab/c and 1 other.");
  await server.api.access.createToken({ name: "wide", role: "viewer", environment: "lab" });
  await server.api.volume("a", "lab").update({ name: "renamed" });
  await server.api.volume("b", "lab").delete({ confirm: volumes[1].id });

  const { stdout } = await admin("token list");
  expect(stdout).toContain(`lab/renamed, ${volumes[1].id} (deleted or out of reach), lab/c and 1 other`);
  expect(stdout).toMatch(/wide .* everything in lab/);
});

test("people are added, demoted and removed, and the audit log tells of it", async () => {
  const { as, admin } = await startCli();
  await admin("people add colleague --role editor");
  const colleague = as((await admin("people token colleague")).stdout);
  expect(await colleague("create theirs")).toMatchObject({ code: 0 });
  await admin("people role colleague viewer");
  expect(await colleague("mkdir theirs a")).toMatchObject(failure(/viewer role/));
  expect((await admin("people list")).stdout).toMatch(/colleague\s+viewer/);
  await admin("people remove colleague -y");
  await admin("delete theirs -y");

  expect((await admin("audit --volume theirs --since 1h")).stdout).toMatch(
    /admin .*volume\.deleted\s+main\/theirs.*\n.*colleague .*volume\.created/,
  );
  const { stdout } = await admin("audit --action person --query [].action --json");
  expect(JSON.parse(stdout)).toEqual(["person.removed", "person.changed", "person.added"]);
});
