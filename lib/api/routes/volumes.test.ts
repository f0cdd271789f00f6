import { expect, test } from "vitest";
import { allItems } from "../../client/pages.ts";
import { collect } from "../../core/collections.ts";
import { expectProblem, serverForFile } from "../testing/api-bench.ts";

const bench = serverForFile();
const send = (method, route, body?, headers?) =>
  bench.server.fetch(route, { method, body: JSON.stringify(body), headers });

test("a volume keeps its id through a rename, and a new one with its name gets another", async () => {
  const created = await send("POST", "/volumes", { name: "first", quotaMiB: 0, labels: { team: "vision" } });
  const volume = await created.json();
  expect(created.status).toBe(201);
  expect(volume).toEqual({
    id: expect.stringMatching(/^vo-[0-9A-Za-z]{22}$/),
    name: "first",
    environment: "main",
    version: 2,
    createdAt: expect.any(String),
    createdBy: "admin",
    updatedAt: volume.createdAt,
    labels: { team: "vision" },
    quotaMiB: null,
    retentionDays: 7,
    usedBytes: 0,
    storedBytes: 0,
    fileCount: 0,
    head: 0,
  });
  await expectProblem(send("POST", "/volumes", { name: "first" }), 409, "VolumeAlreadyExists");
  expect(await (await send("POST", "/volumes", { name: "first", allowExisting: true })).json()).toEqual(volume);

  const renamed = await send("PATCH", "/volumes/first", { name: "second", labels: { team: null, stage: "done" } });
  expect(await renamed.json()).toEqual({ ...volume, name: "second", labels: { stage: "done" } });
  await expectProblem(send("GET", "/volumes/first"), 404, "VolumeNotFound");
  expect((await bench.server.api.createVolume({ name: "first" })).id).not.toBe(volume.id);
  await expectProblem(send("PATCH", "/volumes/first", { name: "second" }), 409, "VolumeAlreadyExists");
  await expectProblem(send("PATCH", "/volumes/first", { name: volume.id }), 400, "InvalidName");
});

test("a retry of a creation, a rename or a deletion gets the first answer", async () => {
  const twice = async (method, route, body?) => {
    const attempt = async () => {
      const response = await send(method, route, body, { "idempotency-key": `retry ${method}` });
      return [response.status, await response.text()];
    };
    const first = await attempt();
    expect(await attempt()).toEqual(first);
    return first;
  };
  const { id } = JSON.parse((await twice("POST", "/volumes", { name: "retried" }))[1]);
  expect((await twice("PATCH", "/volumes/retried", { name: "renamed" }))[0]).toBe(200);
  expect((await twice("DELETE", `/volumes/renamed?confirm=${id}`))[0]).toBe(204);
  await expectProblem(send("DELETE", `/volumes/${id}?confirm=${id}`), 404, "VolumeNotFound");
});

test("environments keep names apart, and lists are newest first, filtered and paged", async () => {
  const { api } = bench.server;
  await expectProblem(send("GET", "/volumes?env=lab"), 404, "EnvironmentNotFound");
  await expectProblem(send("POST", "/volumes?env=no%20good", { name: "a" }), 400, "InvalidName");
  for (const [name, kind] of [
    ["a", "x=1"],
    ["b", "y"],
    ["c", "x=1"],
  ])
    await api.createVolume({ name, labels: { kind } }, "lab");
  await api.createVolume({ ephemeral: true }, "lab");
  const names = async (query) =>
    (await collect(allItems((cursor) => api.listVolumes({ env: "lab", limit: 1, ...query, cursor })))).map(
      ({ name }) => name,
    );
  expect(await names({})).toEqual(["c", "b", "a"]);
  expect(await names({ label: ["kind=x=1", "kind"] })).toEqual(["c", "a"]);
  expect(await names({ createdBefore: "2001-01-01" })).toEqual([]);
  await expectProblem(send("GET", "/volumes?createdBefore=yesterday"), 400, "InvalidArgument");
  await expectProblem(send("GET", "/volumes/a"), 404, "VolumeNotFound");
  expect((await api.listEnvironments()).items).toContainEqual({ name: "lab", volumeCount: 3 });
});

test("bad requests are answered with their cause", async () => {
  const cause = (text) => ({ detail: expect.stringContaining(text) });
  const raw = (body) => bench.server.fetch("/volumes", { method: "POST", body });
  await expectProblem(raw("{name"), 400, "InvalidArgument", cause("not valid JSON"));
  await expectProblem(raw(Buffer.from([0xff])), 400, "InvalidArgument", cause("not UTF-8"));
  await expectProblem(raw(""), 400, "InvalidArgument", cause("needs a name"));
  await expectProblem(raw('{"name":"x","quota":1}'), 400, "InvalidArgument", cause('"quota"'));
  await expectProblem(raw('{"name":"x","version":3}'), 400, "InvalidArgument", { field: "version" });
  await expectProblem(send("GET", "/nothing"), 404, "NotFound");
  const volume = await bench.volume();
  await expectProblem(volume.post("/commits", { operations: [{ op: "move", from: "a" }] }), 400, "InvalidArgument", {
    detail: '"operations[0].to" in the body is missing.',
  });
  expect((await raw('\ufeff{"name":"with-mark"}\r\n')).status).toBe(201);
});

test("a slip made with curl is refused or understood, and never changes the wrong thing", async () => {
  const volume = await bench.volume();
  await volume.api.writeFile("a", "kept");
  const refused = (answer, fields) => expectProblem(answer, 400, "InvalidArgument", fields);
  await refused(volume.fetch("/files/a?environment=dev", { method: "DELETE" }), { hint: "It takes env, recursive." });
  const form = new FormData();
  form.append("file", new Blob(["new"]));
  await refused(volume.fetch("/files/a?force", { method: "PUT", body: form }), {
    detail: expect.stringMatching(/not a form/),
  });
  await refused(
    volume.fetch("/files/a?force", { method: "PUT", body: "x", headers: { "content-encoding": "gzip" } }),
    {},
  );
  await refused(volume.fetch("/entries?limit=0"), { detail: '"limit" in the query is not valid: must be at least 1.' });
  await expectProblem(volume.post("/files/a", {}), 404, "NotFound", { hint: "This address takes GET, PUT, DELETE." });
  expect((await volume.api.info()).head).toBe(1);

  for (const mode of ["0755", "493"]) await volume.fetch(`/files/${mode}?mode=${mode}`, { method: "PUT", body: "x" });
  expect((await volume.api.lookup({ paths: ["0755", "493"] })).items).toMatchObject([{ mode: 0o755 }, { mode: 0o755 }]);
});

test("changes reach an event stream", async () => {
  const stop = new AbortController();
  const stream = await bench.server.fetch("/events", { signal: stop.signal });
  const chunks = [];
  const heard = () => Buffer.concat(chunks).toString();
  stream.body.pipeTo(new WritableStream({ write: (chunk) => void chunks.push(chunk) })).catch(() => {});
  const volume = await bench.volume();
  await volume.api.writeFile("a", "x");
  const event = JSON.stringify({ type: "commit", volume: volume.id, environment: "main", head: 1 });
  await expect.poll(heard, { timeout: 20_000 }).toContain(`data: ${event}\n\n`);
  expect(heard()).toMatch(/^event: ready\n/);
  stop.abort();
});

test("a body with an unknown field is answered with the fields that there are", async () => {
  const answer = bench.server.fetch("/volumes", { method: "POST", body: '{"name": "a", "quota": 1}' });
  await expectProblem(answer, 400, "InvalidArgument", { hint: expect.stringContaining("quotaMiB") });
});
