import { expect, onTestFinished, test } from "vitest";
import { MINUTE } from "../../lib/core/time.ts";
import { startRelay } from "../../lib/store/testing/relay.ts";
import { runTome } from "../support/cli.ts";
import { newCluster } from "./support.ts";

async function startBehindRelays() {
  const cluster = await newCluster();
  const [database, s3] = await Promise.all([cluster.databaseUrl, process.env.AWS_ENDPOINT_URL_S3].map(startRelay));
  onTestFinished(async () => {
    await cluster.stop();
    database.stop();
    s3.stop();
  });
  const server = await cluster.start({ env: { TOME_DATABASE_URL: database.url, AWS_ENDPOINT_URL_S3: s3.url } });
  await server.api.createVolume({ name: "data" });
  const volume = server.api.volume("data");
  await volume.writeFile("old", "old");
  const send = (route: string, init?: RequestInit) =>
    fetch(`${server.url}/api${route}`, { ...init, headers: { authorization: `Bearer ${server.token}` } });
  return { server, volume, send, relays: { database, s3 } };
}

test.for(["database", "s3"])("while the %s is away requests are Unavailable, and then all goes on", async (name) => {
  const { server, volume, send, relays } = await startBehindRelays();
  relays[name].cut();
  for (const init of [{}, { method: "PUT", body: "new" }]) {
    const answer = await send("/v1/volumes/data/files/old?force=true", init);
    expect([answer.status, answer.headers.get("retry-after")]).toEqual([503, "1"]);
    expect(await answer.json()).toMatchObject({ code: "Unavailable" });
  }
  expect([(await send("/health")).status, (await send("/ready")).status]).toEqual([200, 503]);
  await expect.poll(server.output, { timeout: MINUTE }).toMatch(/ECONNRESET|EPIPE|terminated|hang up/);

  const waiting = volume.writeFile("new", "new");
  relays[name].mend();
  expect(await waiting).toMatchObject({ commit: 2 });
  expect(await runTome(["get", "data", "old", "-"], server)).toMatchObject({ code: 0, stdout: "old" });
  await expect.poll(async () => (await send("/ready")).status, { timeout: MINUTE }).toBe(200);
  // A store that was out of reach is not a damaged one.
  expect(await server.api.check({})).toMatchObject({ problems: [], bytesRead: 0 });
});

test("a commit whose answer from PostgreSQL is lost applies once", async () => {
  const { volume, relays } = await startBehindRelays();
  relays.database.loseAnswerTo(/; commit/);
  expect(await volume.writeFile("new", "new")).toMatchObject({ commit: 2 });
  expect(await volume.info()).toMatchObject({ head: 2, fileCount: 2 });
  expect(Buffer.from(await volume.readFile("new")).toString()).toBe("new");
});

test("a server that cannot reach a store says so at start, without the password", async () => {
  const cluster = await newCluster();
  onTestFinished(cluster.stop);
  const withPassword = cluster.databaseUrl.replace("@", ":hunter2@");
  const relay = await startRelay(withPassword);
  onTestFinished(relay.stop);
  const started = await cluster.start({ env: { TOME_DATABASE_URL: relay.url } });
  relay.cut();
  const failure = await cluster.start({ env: { TOME_DATABASE_URL: relay.url } }).catch(String);
  expect(failure).toMatch(/error: Cannot connect to PostgreSQL: .*\nhint: Check TOME_DATABASE_URL/);
  expect(started.output() + failure).not.toContain("hunter2");
  await expect(cluster.start({ env: { TOME_STORAGE_URL: "" } })).rejects.toThrow("do not belong together");
});
